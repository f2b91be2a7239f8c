/**
 * Turns any source into one wide numeric table ({@link io.tailbound.spark.Scenarios}), runs scans
 * on it, and reads and writes files by URI. Internal: not part of the public API.
 */
@NullMarked
package io.tailbound.spark;

import org.jspecify.annotations.NullMarked;
