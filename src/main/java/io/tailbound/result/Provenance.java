package io.tailbound.result;

import java.io.Serializable;
import java.util.List;

/**
 * What was read, and by what.
 *
 * @param source the path or table, with no credentials
 * @param format such as parquet, csv, delta, table or dataset
 * @param layout wide, long or ord
 * @param runner columnar or portable
 * @param leftOut the columns that were not taken as lines
 * @param scans the passes over the whole table that reading it took
 */
public record Provenance(
    String source,
    String format,
    String layout,
    String runner,
    List<String> leftOut,
    int scans,
    List<String> warnings,
    String tailboundVersion,
    String sparkVersion)
    implements Serializable {}
