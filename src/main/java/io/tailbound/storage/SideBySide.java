package io.tailbound.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;

/** Makes many requests of a remote store at once, since each spends its time waiting. */
final class SideBySide {
  /** This is well within the connections that the connectors for object stores keep by default. */
  private static final int THREADS = 32;

  private SideBySide() {}

  /** The answers in the order of the locations. Of several failures, it throws the first's. */
  static <T> List<T> map(List<String> locations, Function<String, T> request) {
    ExecutorService threads = Executors.newFixedThreadPool(Math.min(THREADS, locations.size()));
    try {
      List<Future<T>> pending = new ArrayList<>();
      locations.forEach(location -> pending.add(threads.submit(() -> request.apply(location))));
      List<T> answers = new ArrayList<>();
      for (Future<T> answer : pending) {
        answers.add(answer.get());
      }
      return answers;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("The run was interrupted.");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    } finally {
      threads.shutdownNow();
    }
  }
}
