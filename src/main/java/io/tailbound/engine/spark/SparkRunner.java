package io.tailbound.engine.spark;

import com.google.gson.JsonObject;
import io.tailbound.engine.BadCell;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.layout.Runner;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/** Runs the scans of a table as Spark jobs. Its subclasses differ in how a task reads the rows. */
abstract class SparkRunner implements Runner {
  /** A Spark setting or system property: {@code auto}, or {@code portable} to force that runner. */
  static final String SETTING = "spark.tailbound.runner";

  final WideDataset table;

  SparkRunner(WideDataset table) {
    this.table = table;
  }

  /** Plans the reading of a table, for all its scans. Starts no job. */
  static SparkRunner of(WideDataset table) {
    SparkSession spark = table.data().sparkSession();
    int tasks = Runner.mostPartitions(table.schema());
    if (Sessions.isConnect(spark)) {
      return new PortableRunner(table, tasks);
    }
    tasks = Math.max(tasks, spark.sparkContext().defaultParallelism());
    return wantsPortable(spark) ? new PortableRunner(table, tasks) : planned(table, tasks);
  }

  /** Runs the scan's tasks. Throws the first bad cell, placed in its file where that is known. */
  abstract <P extends Serializable> List<P> runTasks(Scan<P> scan) throws BadCell;

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    return Plans.filtered(
        table.schema().name(),
        table.filter(),
        () -> {
          try {
            return runTasks(scan);
          } catch (BadCell cell) {
            throw cell.refusal(table.schema());
          }
        });
  }

  @Override
  public void write(ParquetFolder folder, Map<String, JsonObject> columns) {
    Sessions.shipJar(table.data().sparkSession());
    Failures.reading(
        table.schema().name(),
        () -> {
          Jobs.write(table.asColumns(columns), folder);
          return true;
        });
  }

  /** Runs a Spark action on the table. An interrupt cancels it, and bad files are bad input. */
  <T> T action(Supplier<T> action) {
    SparkSession spark = table.data().sparkSession();
    return Failures.reading(table.schema().name(), () -> Jobs.cancellable(spark, action));
  }

  private static SparkRunner planned(WideDataset table, int tasks) {
    try {
      return Failures.reading(table.schema().name(), () -> new ColumnarRunner(table, tasks));
    } catch (LinkageError e) {
      // A vendor's Spark may have other internals. The portable runner uses none.
      LoggerFactory.getLogger(SparkRunner.class)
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
