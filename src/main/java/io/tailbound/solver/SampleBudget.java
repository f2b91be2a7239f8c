package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.input.InputException;
import io.tailbound.problem.SolverSettings;
import io.tailbound.scan.PilotScan;
import io.tailbound.scan.Sample;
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

  /** Few lines of a sparse book end off their bounds, so it can start with fewer rows. */
  private static final int LEAST_SPARSE_ROWS = 800;

  /** A row in the tail of a sparse table is taken to be this many times as full as the mean. */
  private static final double TAIL_FILL = 5;

  private static final double LEAST_FILL = 0.002;

  /** The first sample is sized for no more lines off their bounds than this. */
  private static final int MOST_FREE_LINES = 2000;

  /** A vertex of the optimum rests on a row for each line, so each line needs several. */
  private static final int ROWS_PER_LINE = 10;

  /** With this share of the table, one scan mostly proves the optimum of a few lines. */
  private static final double SHARE_OF_TABLE = 0.012;

  /** The values that one scan usually keeps, which is about 100 MB. */
  private static final double VALUES_PER_SCAN = 12e6;

  /** A sparse table's tail mostly fits in fewer, and each is read again in every round. */
  private static final double SPARSE_VALUES_PER_SCAN = 3.6e6;

  /** The most that one scan keeps. Spark's default cap on the results of one job is 1 GB. */
  private static final double MOST_BYTES = 640e6;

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

  /** The share of a kept row's values that it is taken to hold. */
  private final double fill;

  /** The budget for a dense table. */
  SampleBudget(CanonicalProblem problem, SolverSettings settings) {
    this(problem, settings.sampleRows(), 1);
  }

  private SampleBudget(CanonicalProblem problem, int fixedRows, double fill) {
    this.problem = problem;
    this.fixedRows = fixedRows;
    this.fill = fill;
  }

  /** The budget for the table that this pilot came from. */
  SampleBudget forTableOf(Sample pilot) {
    double kept = Math.max(LEAST_FILL, TAIL_FILL * pilot.fill());
    return new SampleBudget(problem, fixedRows, pilot.isSparse() ? Math.min(1, kept) : 1);
  }

  double fill() {
    return fill;
  }

  /** The values in one row of each sample that these clients ask for. */
  private double width(List<? extends ScanClient> clients) {
    double width = 1;
    for (ScanClient client : clients) {
      CanonicalProblem problem = client.problem();
      for (int tail = 0; tail < problem.tails().size(); tail++) {
        width += problem.tracks(tail) ? fill * problem.tails().get(tail).lines().length + 3 : 0;
      }
      width += problem.utilityLoss().isPresent() ? fill * problem.lines() + 3 : 0;
    }
    return width;
  }

  private int leastRows(double width, int lines) {
    double values = isSparse() ? SPARSE_VALUES_PER_SCAN : VALUES_PER_SCAN;
    double usual = Math.max(fewestRows(), Math.min(USUAL_ROWS, values / width));
    double free = isSparse() ? 0 : Math.min(lines, MOST_FREE_LINES);
    double rows = Math.max(usual, ROWS_PER_LINE * free);
    return fixedRows > 0
        ? fixedRows
        : (int) (isSparse() ? Math.min(rows, mostValues() / width + 1) : rows);
  }

  private boolean isSparse() {
    return fill < 1;
  }

  /** A sparse value comes with its column. */
  private int bytesPerValue() {
    return Double.BYTES + (isSparse() ? Integer.BYTES : 0);
  }

  private double mostValues() {
    return MOST_BYTES / bytesPerValue();
  }

  private int fewestRows() {
    return isSparse() ? LEAST_SPARSE_ROWS : LEAST_ROWS;
  }

  /** The most lines in any one sample. */
  private int widest() {
    return problem.tails().stream().mapToInt(tail -> tail.lines().length).max().orElse(1);
  }

  /** The pilot's scan. If the heap could not hold a dense pilot, it reads only enough to tell. */
  PilotScan pilotScan(long heap) {
    int sparseRows = hasSmallPilot() ? leastRows(1, 1) : MOST_PILOT_ROWS;
    int rows =
        pilotFits(heap)
            ? pilotRows()
            : Math.min(pilotRows(), (int) (PILOT_VALUES / problem.lines()));
    return new PilotScan(problem.lines(), rows, sparseRows, PILOT_VALUES);
  }

  /** A utility is evaluated on every pilot row at every step. */
  private boolean hasSmallPilot() {
    return fixedRows > 0 || problem.utilityLoss().isPresent();
  }

  private int pilotRows() {
    int least = leastRows(problem.lines(), problem.lines());
    return hasSmallPilot()
        ? least
        : (int) Math.max(least, Math.min(MOST_PILOT_ROWS, PILOT_VALUES / problem.lines()));
  }

  /** Whether the pilot can be read before the heap is checked. It is held four times on its way. */
  private boolean pilotFits(long heap) {
    return SPARK_HEAP + 4.0 * Double.BYTES * pilotRows() * problem.lines() <= heap;
  }

  /** An overview that the user's setting makes small grows with the samples, to its usual size. */
  int overviewRows(List<? extends ScanClient> clients) {
    // Half of the overview is of ordinary rows, which are emptier than those of a tail.
    double values = problem.lines() * (isSparse() ? fill / 2 : 1);
    double usual = Math.max(fewestRows(), Math.min(OVERVIEW_ROWS, PILOT_VALUES / values));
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
    double room = (double) heap / (bytesPerValue() * COPIES_WHEN_GROWN);
    double most = Math.max(standard, Math.min(room, mostValues()) / width);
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
    double free = isSparse() ? MOST_FREE_LINES / 2.0 : MOST_FREE_LINES;
    double matrices = 5 * Math.pow(Math.min(problem.lines(), free), 2);
    for (TailSpec tail : problem.tails()) {
      matrices += Math.pow(Math.min(tail.lines().length, free), 2);
    }
    double samples = COPIES * width * Math.min(mostRows, leastRows(width, widest()));
    double pilot =
        4
            * (isSparse()
                ? PILOT_VALUES
                : (double) Math.min(mostRows, pilotRows()) * problem.lines());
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
