package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.input.InputException;
import io.tailbound.problem.SolverSettings;
import io.tailbound.scan.TailSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * How many rows the scans keep. It follows from the problem's shape, so that the same input gives
 * the same answer. The heap only limits how far it may grow.
 */
final class SampleBudget {
  /** A tail keeps this many rows, or as few as the least where that would be too many values. */
  private static final int USUAL_ROWS = 20_000;

  private static final int LEAST_ROWS = 4000;

  /** A vertex of the optimum rests on a row for each line, so each line needs several. */
  private static final int ROWS_PER_LINE = 10;

  /** With this share of the table, one scan mostly proves the optimum of a few lines. */
  private static final double SHARE_OF_TABLE = 0.012;

  /** The values that one scan usually keeps, which is about 100 MB. */
  private static final double VALUES_PER_SCAN = 12e6;

  /** The values in the pilot, and in the overview, each with a cap on its rows. */
  private static final double PILOT_VALUES = 2e6;

  private static final int MOST_PILOT_ROWS = 100_000;
  private static final int OVERVIEW_ROWS = 10_000;

  /** The values that all tasks together may return beyond their even share. */
  private static final double SPARE_VALUES = 4e6;

  /** A kept value is held as a task's result, its merge, the last scan's, and working sets. */
  private static final int COPIES = 5;

  /** Once the budget grows, earlier models are held too, and the collector needs room. */
  private static final int COPIES_WHEN_GROWN = 9;

  /** The bytes of heap that Spark itself needs on the driver. */
  private static final long SPARK_HEAP = 300L << 20;

  private final CanonicalProblem problem;
  private final int fixedRows;

  SampleBudget(CanonicalProblem problem, SolverSettings settings) {
    this.problem = problem;
    fixedRows = settings.sampleRows();
  }

  /** The values in one row of each sample that these clients ask for. */
  private static double width(List<? extends ScanClient> clients) {
    double width = 1;
    for (ScanClient client : clients) {
      CanonicalProblem problem = client.problem();
      for (int tail = 0; tail < problem.tails().size(); tail++) {
        width += problem.tracks(tail) ? problem.tails().get(tail).lines().length + 3 : 0;
      }
      width += problem.utilityLoss().isPresent() ? problem.lines() + 3 : 0;
    }
    return width;
  }

  private int leastRows(double width, int lines) {
    double usual = Math.max(LEAST_ROWS, Math.min(USUAL_ROWS, VALUES_PER_SCAN / width));
    return fixedRows > 0 ? fixedRows : (int) Math.max(usual, ROWS_PER_LINE * lines);
  }

  /** The most lines in any one sample. */
  private int widest() {
    return problem.tails().stream().mapToInt(tail -> tail.lines().length).max().orElse(1);
  }

  int pilotRows() {
    int least = leastRows(problem.lines(), problem.lines());
    // A utility is evaluated on every pilot row at every step.
    boolean small = fixedRows > 0 || problem.utilityLoss().isPresent();
    return small
        ? least
        : (int) Math.max(least, Math.min(MOST_PILOT_ROWS, PILOT_VALUES / problem.lines()));
  }

  /** Whether the pilot can be read before the heap is checked. It is held four times on its way. */
  boolean pilotFits(long heap) {
    return SPARK_HEAP + 4.0 * Double.BYTES * pilotRows() * problem.lines() <= heap;
  }

  /** An overview that the user's setting makes small grows with the samples, to its usual size. */
  int overviewRows(List<? extends ScanClient> clients) {
    double usual = Math.max(LEAST_ROWS, Math.min(OVERVIEW_ROWS, PILOT_VALUES / problem.lines()));
    double growth = clients.stream().mapToDouble(ScanClient::growth).max().orElse(1);
    return (int) (fixedRows > 0 ? Math.max(fixedRows, Math.min(usual, fixedRows * growth)) : usual);
  }

  /** For each client, the rows to keep for each tail. The table's size may be a guess. */
  int[] rows(List<? extends ScanClient> clients, double scenarios) {
    double width = width(clients);
    int least = leastRows(width, widest());
    double standard =
        fixedRows > 0
            ? least
            : Math.max(least, Math.min(SHARE_OF_TABLE * scenarios, VALUES_PER_SCAN / width));
    long heap = Runtime.getRuntime().maxMemory() - SPARK_HEAP;
    double room = (double) heap / (Double.BYTES * COPIES_WHEN_GROWN);
    // Spark's default cap on the results of one job is 1 GB.
    double most = Math.max(standard, Math.min(room, 8e7) / width);
    return clients.stream()
        .mapToInt(client -> (int) Math.min(standard * client.growth(), most))
        .toArray();
  }

  double taskShare(List<? extends ScanClient> clients, int[] rows, int partitions) {
    double values = width(clients) * Arrays.stream(rows).max().orElse(1);
    return Math.min(1, SPARE_VALUES / values / partitions);
  }

  /**
   * Refuses a problem that the driver's heap cannot hold.
   *
   * @param mostRows the table's rows, where they are known to be few
   */
  void checkHeap(List<? extends ScanClient> clients, long mostRows, long heap) {
    double width = width(clients);
    double matrices = 5 * Math.pow(problem.lines(), 2);
    for (TailSpec tail : problem.tails()) {
      matrices += Math.pow(tail.lines().length, 2);
    }
    double samples = COPIES * width * Math.min(mostRows, leastRows(width, widest()));
    double pilot = 4.0 * Math.min(mostRows, pilotRows()) * problem.lines();
    double needed = SPARK_HEAP + Double.BYTES * (samples + pilot + matrices);
    if (needed > heap) {
      double gigabyte = 1 << 30;
      throw new InputException(
          String.format(
              Locale.ROOT,
              "The driver's heap of %.1f GB is too small for %d lines with these limits: they need %.1f GB. "
                  + "Pass --driver-memory %dg to spark-submit, or set TAILBOUND_MEMORY=%4$dg for jobs/tailbound.",
              heap / gigabyte,
              problem.lines(),
              needed / gigabyte,
              (long) Math.ceil(1.15 * needed / gigabyte)));
    }
  }
}
