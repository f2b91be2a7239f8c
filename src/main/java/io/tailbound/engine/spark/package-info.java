/**
 * Reads tables and runs scans in a Spark session ({@link io.tailbound.engine.spark.SparkEngine}).
 * Only the classes named Columnar use Spark's internals. Internal: not part of the public API.
 */
@NullMarked
package io.tailbound.engine.spark;

import org.jspecify.annotations.NullMarked;
