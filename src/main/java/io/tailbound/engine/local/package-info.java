/**
 * Reads local files and runs scans on this machine's threads, with no Spark session ({@link
 * io.tailbound.engine.local.LocalEngine}). Internal: not part of the public API.
 */
@NullMarked
package io.tailbound.engine.local;

import org.jspecify.annotations.NullMarked;
