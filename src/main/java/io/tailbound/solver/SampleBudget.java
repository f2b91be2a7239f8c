package io.tailbound.solver;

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
  private static final int USUAL_ROWS = 20_000;
  private static final int LEAST_ROWS = 4000;

  /** A vertex of the optimum rests on a row for each line, so each line needs several. */
  private static final int ROWS_PER_LINE = 10;

  /** With this share of the table, one scan mostly proves the optimum of a few lines. */
  private static final double SHARE_OF_TABLE = 0.012;

  private static final double VALUES_PER_SCAN = 12e6;
  private static final double PILOT_VALUES = 2e6;
  private static final int MOST_PILOT_ROWS = 100_000;
  private static final int OVERVIEW_ROWS = 10_000;

  /** What all tasks may return beyond their even share. */
  private static final double SPARE_VALUES = 4e6;

  /** A kept value is held as a task's result, its merge, the last scan's, and working sets. */
  private static final int COPIES = 5;

  /** Once the budget grows, earlier surveys are held too, and the collector needs room. */
  private static final int COPIES_WHEN_GROWN = 9;

  private static final long SPARK_HEAP = 300L << 20;

  private final CanonicalProblem goal;
  private final int fixedRows;

  SampleBudget(CanonicalProblem goal, SolverSettings settings) {
    this.goal = goal;
    fixedRows = settings.sampleRows();
  }

  /** The values in one row of each sample that these pursuits ask for. */
  private static double width(List<? extends ScanClient> pursuits) {
    double width = 1;
    for (ScanClient pursuit : pursuits) {
      CanonicalProblem goal = pursuit.goal();
      for (int tail = 0; tail < goal.tails().size(); tail++) {
        width += goal.tracks(tail) ? goal.tails().get(tail).lines().length + 3 : 0;
      }
      width += goal.utility() == null ? 0 : goal.lines() + 3;
    }
    return width;
  }

  private int leastRows(double width, int lines) {
    double usual = Math.max(LEAST_ROWS, Math.min(USUAL_ROWS, VALUES_PER_SCAN / width));
    return fixedRows > 0 ? fixedRows : (int) Math.max(usual, ROWS_PER_LINE * lines);
  }

  /** The most lines in any one sample. */
  private int widest() {
    return goal.tails().stream().mapToInt(tail -> tail.lines().length).max().orElse(1);
  }

  int pilotRows() {
    int least = leastRows(goal.lines(), goal.lines());
    // A utility is evaluated on every pilot row at every step.
    boolean small = fixedRows > 0 || goal.utility() != null;
    return small
        ? least
        : (int) Math.max(least, Math.min(MOST_PILOT_ROWS, PILOT_VALUES / goal.lines()));
  }

  /** Whether the pilot can be read before the heap is checked. It is held four times on its way. */
  boolean pilotFits(long heap) {
    return SPARK_HEAP + 4.0 * Double.BYTES * pilotRows() * goal.lines() <= heap;
  }

  int overviewRows() {
    return fixedRows > 0
        ? fixedRows
        : (int) Math.max(LEAST_ROWS, Math.min(OVERVIEW_ROWS, PILOT_VALUES / goal.lines()));
  }

  /** For each pursuit, the rows to keep for each tail. The table's size may be a guess. */
  int[] rows(List<? extends ScanClient> pursuits, double scenarios) {
    double width = width(pursuits);
    int least = leastRows(width, widest());
    double standard =
        fixedRows > 0
            ? least
            : Math.max(least, Math.min(SHARE_OF_TABLE * scenarios, VALUES_PER_SCAN / width));
    long heap = Runtime.getRuntime().maxMemory() - SPARK_HEAP;
    double room = (double) heap / (Double.BYTES * COPIES_WHEN_GROWN);
    // Spark's default cap on the results of one job is 1 GB.
    double most = Math.max(standard, Math.min(room, 8e7) / width);
    return pursuits.stream()
        .mapToInt(pursuit -> (int) Math.min(standard * pursuit.growth(), most))
        .toArray();
  }

  double taskShare(List<? extends ScanClient> pursuits, int[] rows, int partitions) {
    double values = width(pursuits) * Arrays.stream(rows).max().orElse(1);
    return Math.min(1, SPARE_VALUES / values / partitions);
  }

  /**
   * Refuses a problem that the driver's heap cannot hold.
   *
   * @param mostRows the table's rows, where they are known to be few
   */
  void checkHeap(List<? extends ScanClient> pursuits, long mostRows, long heap) {
    double width = width(pursuits);
    double matrices = 5 * Math.pow(goal.lines(), 2);
    for (TailSpec tail : goal.tails()) {
      matrices += Math.pow(tail.lines().length, 2);
    }
    double samples = COPIES * width * Math.min(mostRows, leastRows(width, widest()));
    double pilot = 4.0 * Math.min(mostRows, pilotRows()) * goal.lines();
    double needed = SPARK_HEAP + Double.BYTES * (samples + pilot + matrices);
    if (needed > heap) {
      double gigabyte = 1 << 30;
      throw new InputException(
          String.format(
              Locale.ROOT,
              "The driver's heap of %.1f GB is too small for %d lines with these limits: they need %.1f GB. "
                  + "Pass --driver-memory %dg to spark-submit, or set TAILBOUND_MEMORY=%4$dg for jobs/tailbound.",
              heap / gigabyte,
              goal.lines(),
              needed / gigabyte,
              (long) Math.ceil(1.15 * needed / gigabyte)));
    }
  }
}
