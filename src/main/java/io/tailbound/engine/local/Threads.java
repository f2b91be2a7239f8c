package io.tailbound.engine.local;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs numbered tasks on all this machine's cores. */
final class Threads {
  static final int COUNT = Runtime.getRuntime().availableProcessors();

  /** A task heeds an interrupt between two batches. One that takes longer is left to itself. */
  private static final int PATIENCE_SECONDS = 3;

  private Threads() {}

  /**
   * The results of tasks 0 to count - 1, in order. If tasks fail, the failure of the first of them
   * is thrown, so a table with several faults always gives the same message.
   *
   * @throws CancellationException if the calling thread is interrupted, which it then stays
   */
  static <T> List<T> map(int count, IntFunction<T> task) {
    ExecutorService pool = Executors.newFixedThreadPool(COUNT, Threads::daemon);
    try {
      List<Future<T>> futures =
          IntStream.range(0, count).mapToObj(i -> pool.submit(() -> task.apply(i))).toList();
      List<T> results = new ArrayList<>();
      for (Future<T> future : futures) {
        results.add(future.get());
      }
      return results;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw interrupted();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    } finally {
      stop(pool);
    }
  }

  /** The same for tasks that have no result. */
  static void run(int count, IntConsumer task) {
    map(
        count,
        index -> {
          task.accept(index);
          return index;
        });
  }

  /** Waits for the tasks to end, so that none still writes a file while the caller tidies up. */
  private static void stop(ExecutorService pool) {
    pool.shutdownNow();
    boolean interrupted = Thread.interrupted();
    try {
      pool.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException again) {
      interrupted = true;
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  static void stopIfInterrupted() {
    if (Thread.currentThread().isInterrupted()) {
      throw interrupted();
    }
  }

  private static CancellationException interrupted() {
    return new CancellationException("The run was interrupted.");
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "tailbound-scan");
    thread.setDaemon(true);
    return thread;
  }
}
