package io.tailbound.engine.spark;

import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.StorageFaults;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Stops our Spark jobs, and no others, when the thread that waits for them is interrupted. */
public final class Jobs {
  private final SparkSession spark;
  private final boolean connect;

  /** Our jobs carry this tag beside the caller's own, where a job group would replace theirs. */
  private final String tag = "tailbound-" + UUID.randomUUID();

  private Jobs(SparkSession spark) {
    this.spark = spark;
    connect = Sessions.isConnect(spark);
  }

  /**
   * Runs an action.
   *
   * @throws CancellationException if the thread is interrupted, which it then stays
   */
  public static <T> T cancellable(SparkSession spark, Supplier<T> action) {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
    Jobs jobs = new Jobs(spark);
    jobs.addTag();
    try {
      return action.get();
    } catch (Exception e) { // Scala throws checked exceptions without declaring them
      // The flag is cleared for now, or the request to cancel would be interrupted too.
      if (Thread.interrupted()
          || StorageFaults.chain(e).stream().anyMatch(InterruptedException.class::isInstance)) {
        try {
          jobs.cancel();
        } finally {
          Thread.currentThread().interrupt();
        }
        throw interrupted();
      }
      throw e;
    } finally {
      jobs.removeTag();
    }
  }

  /** Writes a Dataset into a folder as Parquet, in a job that an interrupt cancels. */
  public static void write(Dataset<Row> table, ParquetFolder folder) {
    cancellable(
        table.sparkSession(),
        () -> {
          folder.write(parts -> table.write().parquet(parts));
          return true;
        });
  }

  private static CancellationException interrupted() {
    return new CancellationException("The run was interrupted.");
  }

  private void addTag() {
    if (connect) {
      Sessions.call(spark, "addTag", String.class, tag);
    } else {
      spark.sparkContext().addJobTag(tag);
    }
  }

  private void removeTag() {
    if (connect) {
      Sessions.call(spark, "removeTag", String.class, tag);
    } else {
      spark.sparkContext().removeJobTag(tag);
    }
  }

  private void cancel() {
    if (connect) {
      Sessions.call(spark, "interruptTag", String.class, tag);
    } else if (!spark.sparkContext().isStopped()) {
      spark.sparkContext().cancelJobsWithTag(tag);
    }
  }
}
