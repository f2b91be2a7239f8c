package io.tailbound.spark;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/** Chooses how a table is scanned. */
public final class Runners {
  /** A Spark setting or system property: {@code auto}, or {@code portable} to force that runner. */
  static final String SETTING = "spark.tailbound.runner";

  private static final int MAX_TASKS = 2048;

  /** A part grows with the lines, so lines times tasks is what the driver receives. */
  private static final int MAX_LINES_TIMES_TASKS = 1 << 18;

  private Runners() {}

  /** Plans the reading of a table, for all its scans. Starts no job. */
  public static SparkTable of(WideTable table) {
    SparkSession spark = table.data().sparkSession();
    int tasks = Math.min(MAX_TASKS, MAX_LINES_TIMES_TASKS / Math.max(1, table.lines().size()));
    if (Sessions.isConnect(spark)) {
      return new PortableRunner(table, Math.max(1, tasks));
    }
    tasks = Math.max(tasks, spark.sparkContext().defaultParallelism());
    return wantsPortable(spark) ? new PortableRunner(table, tasks) : planned(table, tasks);
  }

  private static SparkTable planned(WideTable table, int tasks) {
    try {
      return Failures.reading(table.name(), () -> new ColumnarRunner(table, tasks));
    } catch (LinkageError e) {
      // A vendor's Spark may have other internals. The portable runner uses none.
      LoggerFactory.getLogger(Runners.class)
          .warn("Using the slower, portable runner on this Spark: {}", e.toString());
      return new PortableRunner(table, tasks);
    }
  }

  private static boolean wantsPortable(SparkSession spark) {
    String runner = spark.conf().get(SETTING, System.getProperty(SETTING, "auto"));
    if (!runner.equals("auto") && !runner.equals("portable")) {
      throw new InputException(
          "%s is %s. Set it to auto or portable.".formatted(SETTING, Names.quote(runner)));
    }
    return runner.equals("portable");
  }
}
