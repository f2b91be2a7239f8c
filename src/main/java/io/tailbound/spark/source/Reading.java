package io.tailbound.spark.source;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.spark.Sessions;
import io.tailbound.spark.SparkFiles;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** One reading of a source: what it has to tell the user, and the copies that it keeps. */
public final class Reading implements AutoCloseable {
  private final SparkSession spark;
  private final SparkFiles files;
  private final @Nullable String scratch;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> leftOut = new ArrayList<>();
  private final Deque<Runnable> cleanUps = new ArrayDeque<>();
  private int scans;

  /** Copies go into a new folder under {@code scratch}, or if that is null into Spark's cache. */
  public Reading(SparkSession spark, @Nullable String scratch) {
    this.spark = spark;
    this.scratch = scratch;
    files = new SparkFiles(spark);
  }

  /** A reading of a side file, whose scans and warnings are not the scenarios'. */
  public Reading aside() {
    return new Reading(spark, scratch);
  }

  public SparkSession spark() {
    return spark;
  }

  public SparkFiles files() {
    return files;
  }

  public void warn(String warning) {
    warnings.add(Credentials.hide(warning));
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public void leaveOut(List<String> names) {
    leftOut.addAll(names);
  }

  public List<String> leftOut() {
    return List.copyOf(leftOut);
  }

  /** Records a pass over the whole table. */
  public void countScan() {
    scans++;
  }

  public int scans() {
    return scans;
  }

  /** Computes rows once, and keeps them until {@link #close}. This counts as a scan. */
  public Dataset<Row> keep(Dataset<Row> rows) {
    countScan();
    Sessions.shipJar(spark);
    return scratch == null ? cache(rows) : write(rows, scratch);
  }

  private Dataset<Row> cache(Dataset<Row> rows) {
    try {
      // In local mode a cache in memory would take the heap that the samples are budgeted for.
      rows.persist(StorageLevel.DISK_ONLY());
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      throw new InputException(
          "This Spark session has no cache, and the scenarios need a reshaped copy. Set"
              + " scenarios.scratch to a folder that the cluster can write to.",
          e);
    }
    cleanUps.push(rows::unpersist);
    return rows;
  }

  private Dataset<Row> write(Dataset<Row> rows, String parent) {
    String folder = SparkFiles.child(parent, "tailbound-" + UUID.randomUUID());
    cleanUps.push(() -> files.delete(folder));
    if (!Sessions.isConnect(spark)) {
      // Fails at once, and with the cause, where the folder cannot be written to.
      files.write(SparkFiles.child(folder, "_tailbound-scratch"), new byte[0]);
    }
    String parts = SparkFiles.child(folder, "parts");
    // Parquet would not take every name that a CSV header can hold.
    String[] plain = new String[rows.columns().length];
    Arrays.setAll(plain, index -> "c" + index);
    Dataset<Row> renamed = rows.toDF(plain);
    renamed.write().parquet(parts);
    return spark
        .read()
        .options(Plans.STRICT)
        .schema(renamed.schema())
        .parquet(FileSet.literal(parts))
        .toDF(rows.columns());
  }

  /** Drops the copies. One that cannot be dropped does not spoil a result. */
  @Override
  public void close() {
    while (!cleanUps.isEmpty()) {
      try {
        cleanUps.pop().run();
      } catch (RuntimeException e) {
        Logger.getLogger(Reading.class.getName())
            .log(
                Level.WARNING,
                "A copy of the scenarios is left behind: {0}",
                Credentials.hide(String.valueOf(e.getMessage())));
      }
    }
  }
}
