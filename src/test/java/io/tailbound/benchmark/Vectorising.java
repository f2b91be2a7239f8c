package io.tailbound.benchmark;

import io.tailbound.scan.Anchor;
import io.tailbound.scan.AnchoredScan;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ScanRequest;
import io.tailbound.scan.TailSpec;
import io.tailbound.table.MemoryTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Whether the JIT vectorises a scan's kernels: the same scan in a JVM that may, and one that may
 * not.
 */
public final class Vectorising {
  private static final int ROWS = 500_000;
  private static final int LINES = 50;
  private static final int REPEATS = 21;

  private Vectorising() {}

  static void compare(Bench bench) {
    if (!bench.onlyGenerates()) {
      double with = nanosecondsIn("-XX:+UseSuperWord");
      double without = nanosecondsIn("-XX:-UseSuperWord");
      bench.report(
          "a scan in memory takes %.2f ns a value, and %.2f x that without vectorising",
          with, without / with);
    }
  }

  private static double nanosecondsIn(String flag) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    try {
      Process process =
          new ProcessBuilder(
                  java,
                  flag,
                  "-cp",
                  System.getProperty("java.class.path"),
                  Vectorising.class.getName())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      return Double.parseDouble(
          new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Prints the median time of a scan, in nanoseconds a value. */
  public static void main(String[] args) {
    SplittableRandom random = new SplittableRandom(1);
    double[][] columns = new double[LINES][ROWS];
    for (double[] column : columns) {
      Arrays.setAll(column, row -> random.nextGaussian());
    }
    MemoryTable table =
        new MemoryTable(IntStream.range(0, LINES).mapToObj(Law::lineName).toList(), columns, null);
    double[] ones = DoubleStream.generate(() -> 1).limit(LINES).toArray();
    Anchor anchor =
        new Anchor(ones, new double[] {2.33 * Math.sqrt(LINES)}, new double[] {2}, Double.NaN);
    AnchoredScan scan =
        new AnchoredScan(
            List.of(new TailSpec(IntStream.range(0, LINES).toArray(), 0.99, false)),
            null,
            new ColumnStatistics(ROWS, ROWS, ROWS, new double[LINES], ones),
            List.of(new ScanRequest(anchor, List.of(), 1000)),
            500,
            1,
            1,
            1);
    double[] times = new double[REPEATS];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      long started = System.nanoTime();
      scan.runOn(table);
      times[repeat] = System.nanoTime() - started;
    }
    Arrays.sort(times);
    System.out.println(times[REPEATS / 2] / ROWS / LINES);
  }
}
