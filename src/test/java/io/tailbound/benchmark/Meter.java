package io.tailbound.benchmark;

import java.util.Locale;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/** Times some work, and counts what Spark did for it. */
final class Meter {
  private final SparkContext context;

  Meter(SparkContext context) {
    this.context = context;
  }

  /**
   * What some work gave and cost.
   *
   * @param driverSeconds the time during which no Spark job ran
   * @param rowsRead by all tasks from files, as Spark counts them
   */
  record Reading<T>(
      T value,
      double seconds,
      double driverSeconds,
      int jobs,
      int tasks,
      long rowsRead,
      long shuffleBytes,
      long largestResultBytes) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%.2f s (driver %.2f s)", seconds, driverSeconds);
    }
  }

  <T> Reading<T> measure(Supplier<T> work) {
    drain();
    Counts counts = new Counts();
    context.addSparkListener(counts);
    long started = System.nanoTime();
    T value = work.get();
    double seconds = (System.nanoTime() - started) / 1e9;
    drain();
    context.removeSparkListener(counts);
    return counts.reading(value, seconds);
  }

  private void drain() {
    try {
      context.listenerBus().waitUntilEmpty();
    } catch (TimeoutException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class Counts extends SparkListener {
    private int running;
    private long busySince;
    private long busyMillis;
    private int jobs;
    private int tasks;
    private long rowsRead;
    private long shuffleBytes;
    private long largestResult;

    @Override
    public synchronized void onJobStart(SparkListenerJobStart start) {
      jobs++;
      if (running++ == 0) {
        busySince = start.time();
      }
    }

    @Override
    public synchronized void onJobEnd(SparkListenerJobEnd end) {
      if (--running == 0) {
        busyMillis += end.time() - busySince;
      }
    }

    @Override
    public synchronized void onTaskEnd(SparkListenerTaskEnd end) {
      TaskMetrics metrics = end.taskMetrics();
      tasks++;
      if (metrics != null) {
        rowsRead += metrics.inputMetrics().recordsRead();
        shuffleBytes += metrics.shuffleWriteMetrics().bytesWritten();
        largestResult = Math.max(largestResult, metrics.resultSize());
      }
    }

    synchronized <T> Reading<T> reading(T value, double seconds) {
      double driver = seconds - busyMillis / 1e3;
      return new Reading<>(
          value, seconds, driver, jobs, tasks, rowsRead, shuffleBytes, largestResult);
    }
  }
}
