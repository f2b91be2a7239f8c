package io.tailbound.engine.spark;

import com.google.gson.JsonObject;
import io.tailbound.engine.BadCell;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.layout.Runner;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.PassingFault;
import io.tailbound.storage.StorageFaults;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.slf4j.LoggerFactory;

/** Runs the scans of a table as Spark jobs. Its subclasses differ in how a task reads the rows. */
abstract class SparkRunner implements Runner {
  /** A Spark setting or system property: {@code auto}, or {@code portable} to force that runner. */
  static final String SETTING = "spark.tailbound.runner";

  /** Spark's words when a job's results pass its cap. The group is how many tasks had ended. */
  private static final Pattern OVER_THE_CAP =
      Pattern.compile("results of (\\d+) tasks .* is bigger than spark\\.driver\\.maxResultSize");

  /** A scan that needs more jobs than this has a task whose result alone is near the cap. */
  private static final int MOST_JOBS = 256;

  final WideDataset table;

  /** The jobs that a scan is divided into, so that each one's results stay under Spark's cap. */
  private volatile int jobs = 1;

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
            return runJobs(scan);
          } catch (BadCell cell) {
            throw cell.refusal(table.schema());
          }
        });
  }

  /** Spark caps the results of a job, however large the driver's heap, but not those of several. */
  private <P extends Serializable> List<P> runJobs(Scan<P> scan) throws BadCell {
    int shares = jobs;
    try {
      List<P> parts = new ArrayList<>();
      for (int share = 0; share < shares; share++) {
        parts.addAll(runTasks(shares == 1 ? scan : new ScanShare<>(scan, share, shares)));
      }
      return parts;
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      Matcher cap = OVER_THE_CAP.matcher(StorageFaults.text(e));
      if (!cap.find()) {
        throw e;
      }
      // A job has a task for every partition, and those outside its share may end first.
      if (cap.group(1).equals("1") || shares >= MOST_JOBS) {
        throw new InputException(
            "One task's sample of the scenarios is larger than spark.driver.maxResultSize. Raise"
                + " that, or lower solver.sample_rows.");
      }
      jobs = 2 * shares;
      return runJobs(scan);
    }
  }

  @Override
  public void write(ParquetFolder folder, Map<String, JsonObject> columns) {
    write(folder, () -> table.asColumns(columns));
  }

  @Override
  public void writeSparse(ParquetFolder folder, Map<String, JsonObject> columns) {
    write(folder, () -> table.asCells(columns));
  }

  private void write(ParquetFolder folder, Supplier<Dataset<Row>> rows) {
    Sessions.shipJar(table.data().sparkSession());
    Failures.reading(
        table.schema().name(),
        () -> {
          Jobs.write(rows.get(), folder);
          return true;
        });
  }

  /**
   * Runs a Spark action on the table. An interrupt cancels it, bad files are bad input, and a
   * passing fault of the storage runs it again.
   */
  <T> T action(Supplier<T> action) {
    SparkSession spark = table.data().sparkSession();
    String name = table.schema().name();
    return PassingFault.retrying(
        "read", name, () -> Failures.reading(name, () -> Jobs.cancellable(spark, action)));
  }

  private static SparkRunner planned(WideDataset table, int tasks) {
    try {
      return Failures.reading(table.schema().name(), () -> new ColumnarRunner(table, tasks));
    } catch (LinkageError e) {
      return unlinked(table, tasks, e);
    }
  }

  /** A vendor's Spark may have other internals. The portable runner uses none. */
  static PortableRunner unlinked(WideDataset table, int tasks, Throwable failure) {
    LoggerFactory.getLogger(SparkRunner.class)
        .warn("Using the slower, portable runner on this Spark: {}", StorageFaults.detail(failure));
    return new PortableRunner(table, tasks);
  }

  static boolean wantsPortable(SparkSession spark) {
    String runner = spark.conf().get(SETTING, System.getProperty(SETTING, "auto"));
    if (!runner.equals("auto") && !runner.equals("portable")) {
      throw new InputException(
          "%s is %s. Set it to auto or portable.".formatted(SETTING, Names.quote(runner)));
    }
    return runner.equals("portable");
  }
}
