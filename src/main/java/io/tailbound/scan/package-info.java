/**
 * What one pass over a scenario table computes: exact sums at a given mix, and bounded samples of
 * rows. Each partition is accumulated alone, and the parts are merged in partition order.
 */
@NullMarked
package io.tailbound.scan;

import org.jspecify.annotations.NullMarked;
