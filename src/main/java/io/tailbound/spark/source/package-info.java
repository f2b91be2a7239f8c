/**
 * Opens scenarios as they are stored: Parquet, CSV, Delta, a catalog table or a caller's Dataset.
 * Each becomes a {@link io.tailbound.spark.source.RawTable}, which knows its columns but not what
 * they mean. Internal: not part of the public API.
 */
@NullMarked
package io.tailbound.spark.source;

import org.jspecify.annotations.NullMarked;
