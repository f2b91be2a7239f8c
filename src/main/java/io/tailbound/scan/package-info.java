/**
 * What one pass over the scenarios computes: accumulators that take column batches and merge, and
 * the interface that runs a pass. No I/O.
 */
@NullMarked
package io.tailbound.scan;

import org.jspecify.annotations.NullMarked;
