/**
 * A scenario table as the solver sees it: something that runs a {@link io.tailbound.table.Scan}
 * over its batches, partition by partition. Each engine implements it.
 */
@NullMarked
package io.tailbound.table;

import org.jspecify.annotations.NullMarked;
