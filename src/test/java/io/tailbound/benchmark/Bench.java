package io.tailbound.benchmark;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.logging.LogManager;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.spark.sql.SparkSession;

/** One case's surroundings: the flags of {@code jobs/benchmark}, a session, and the results. */
final class Bench {
  private final String name;
  private final String heap;
  private final double scale = flag("scale", 1);
  private final long started = System.nanoTime();
  private final double timeLimit = flag("time-limit", 1800);
  private SparkSession spark;
  private Meter meter;

  Bench(String name, String heap) {
    this.name = name;
    this.heap = heap;
    LogManager.getLogManager().reset();
    Configurator.setRootLevel(Level.OFF);
    CompletableFuture.delayedExecutor((long) timeLimit, TimeUnit.SECONDS).execute(this::giveUp);
  }

  private void giveUp() {
    report("FAILED: not finished within %.0f s", timeLimit);
    System.exit(1);
  }

  private static double flag(String flag, double otherwise) {
    String value = System.getProperty("benchmark." + flag);
    return value == null ? otherwise : Double.parseDouble(value);
  }

  Path root() {
    return Path.of(System.getProperty("benchmark.root"));
  }

  Path data() {
    return Path.of(System.getProperty("benchmark.data"));
  }

  boolean onlyGenerates() {
    return Boolean.getBoolean("benchmark.generate");
  }

  boolean wantsSql() {
    return !Boolean.getBoolean("benchmark.no-sql");
  }

  long scaled(long count) {
    return Math.max(2, Math.round(count * scale));
  }

  SparkSession spark() {
    return spark == null ? restart("local[*]") : spark;
  }

  /** Starts a session with Spark's default tuning, in place of any earlier one. */
  SparkSession restart(String master) {
    if (spark != null) {
      spark.stop();
    }
    spark =
        SparkSession.builder()
            .master(master)
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.executor.memory", heap)
            .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .config("spark.sql.warehouse.dir", data().resolve("temporary/warehouse").toString())
            .getOrCreate();
    meter = new Meter(spark.sparkContext());
    return spark;
  }

  <T> Meter.Reading<T> measure(Supplier<T> work) {
    spark();
    return meter.measure(work);
  }

  /**
   * Repeats a round, and returns the timed ones. It ends early rather than pass the time limit.
   *
   * @param slow whether one round is long enough to need no warming and no median
   */
  <T> List<T> rounds(boolean slow, Supplier<T> round) {
    int warmups = (int) flag("warmups", slow ? 0 : 1);
    int repeats = Math.max(1, (int) flag("repeats", slow ? 1 : 3));
    List<T> timed = new ArrayList<>();
    for (int number = -warmups; number < repeats; number++) {
      double before = elapsed();
      T figures = round.get();
      System.err.println("  " + name + (number < 0 ? " warm-up: " : " round: ") + figures);
      if (number >= 0) {
        timed.add(figures);
        if (2 * elapsed() - before > 0.95 * timeLimit) {
          break;
        }
      }
    }
    return timed;
  }

  double elapsed() {
    return (System.nanoTime() - started) / 1e9;
  }

  static <T> double median(List<T> rounds, ToDoubleFunction<T> figure) {
    double[] sorted = rounds.stream().mapToDouble(figure).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Prints a result, and adds it to the results file with what it was measured on. */
  void report(String format, Object... figures) {
    String line = name + ": " + String.format(Locale.ROOT, format, figures);
    System.out.println(line);
    String stored =
        "%s %s [heap %s, %d cores, Java %s, scale %s]%n"
            .formatted(
                LocalDateTime.now().truncatedTo(ChronoUnit.SECONDS),
                line,
                heap,
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("java.version"),
                scale);
    try {
      Path results = Path.of(System.getProperty("benchmark.results"));
      Files.writeString(results, stored, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
