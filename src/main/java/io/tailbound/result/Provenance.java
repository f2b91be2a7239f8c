package io.tailbound.result;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What was read, and by what.
 *
 * @param source the path or table, with no credentials
 * @param format such as parquet, csv, delta, table or dataset
 * @param layout wide, long, ord or sparse
 * @param filter the condition that chose the rows; null for all rows
 * @param weight the column that weighs the scenarios; null when all weigh the same
 * @param runner local, or on Spark columnar, rows or portable
 * @param leftOut the columns that were not taken as lines
 * @param scans the passes over the whole table that reading it took
 */
public record Provenance(
    String source,
    String format,
    String layout,
    @Nullable String filter,
    @Nullable String weight,
    String runner,
    List<String> leftOut,
    int scans,
    List<String> warnings,
    String tailboundVersion,
    String sparkVersion)
    implements Serializable {
  /** What ran the scans: local, or spark. */
  public String engine() {
    return runner.equals("local") ? "local" : "spark";
  }
}
