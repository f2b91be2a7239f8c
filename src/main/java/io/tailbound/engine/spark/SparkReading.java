package io.tailbound.engine.spark;

import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.source.ReadLog;
import io.tailbound.storage.Storage;
import io.tailbound.storage.StorageFaults;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** One reading of a table on Spark: its session, its log, and the copies that it keeps. */
final class SparkReading {
  final SparkSession spark;
  final Storage files;
  final ReadLog log = new ReadLog();

  /** Copies go into a new folder under this one, or if it is null into Spark's cache. */
  final @Nullable String scratch;

  private final Deque<Runnable> cleanUps = new ArrayDeque<>();

  SparkReading(SparkSession spark, Storage files, @Nullable String scratch) {
    this.spark = spark;
    this.files = files;
    this.scratch = scratch;
  }

  /** Computes rows once, and keeps them until {@link #close}. This counts as a scan. */
  Dataset<Row> keep(Dataset<Row> rows) {
    log.countScan();
    Sessions.shipJar(spark);
    return scratch == null ? cache(rows) : write(rows, scratch);
  }

  private Dataset<Row> cache(Dataset<Row> rows) {
    try {
      // In local mode a cache in memory would take the heap that the samples are budgeted for.
      rows.persist(StorageLevel.DISK_ONLY());
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      if (StorageFaults.mayPass(e)) {
        throw e;
      }
      throw new InputException(
          "This Spark session has no cache, and the scenarios need a reshaped copy. Set"
              + " scenarios.scratch to a folder that the cluster can write to.",
          e);
    }
    cleanUps.push(rows::unpersist);
    return rows;
  }

  private Dataset<Row> write(Dataset<Row> rows, String parent) {
    String folder = Storage.child(parent, "tailbound-" + UUID.randomUUID());
    cleanUps.push(() -> files.delete(folder));
    if (!Sessions.isConnect(spark)) {
      // If the folder cannot be written to, this fails before any job does, and names the cause.
      files.write(Storage.child(folder, "_tailbound-scratch"), new byte[0]);
    }
    String parts = Storage.child(folder, "parts");
    // Parquet would not take every name that a CSV header can hold.
    String[] plain = new String[rows.columns().length];
    Arrays.setAll(plain, index -> "c" + index);
    Dataset<Row> renamed = rows.toDF(plain);
    renamed.write().parquet(parts);
    return spark
        .read()
        .options(Plans.STRICT)
        .schema(renamed.schema())
        .parquet(Storage.literal(parts))
        .toDF(rows.columns());
  }

  /** Drops the copies. One that cannot be dropped does not spoil a result. */
  void close() {
    while (!cleanUps.isEmpty()) {
      try {
        cleanUps.pop().run();
      } catch (RuntimeException e) {
        Logger.getLogger(SparkReading.class.getName())
            .log(
                Level.WARNING,
                "A copy of the scenarios is left behind: {0}",
                Credentials.hide(String.valueOf(e.getMessage())));
      }
    }
  }
}
