package io.tailbound.spark;

import io.tailbound.table.ScenarioTable;

/** A table whose scans run as Spark jobs. */
public interface SparkTable extends ScenarioTable {
  /** How it is read: columnar, rows or portable. */
  String runner();
}
