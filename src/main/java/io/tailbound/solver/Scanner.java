package io.tailbound.solver;

import io.tailbound.input.InputException;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.AnchoredScan;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.PilotScan;
import io.tailbound.scan.Sample;
import io.tailbound.scan.ScanRequest;
import io.tailbound.table.ScenarioTable;
import io.tailbound.table.SpacedPartitions;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the passes over one table, and checks that it stays the same table. */
final class Scanner {
  /** With this many partitions, a survey of a few of them is a far better pilot, and cheap. */
  private static final int MANY_PARTITIONS = 16;

  private static final double PART_SHARE = 0.05;

  /** Another partitioning only reorders the sums, which moves a mean by less than this. */
  private static final double SAME_MEAN = 1e-11;

  private final ScenarioTable table;
  private final CanonicalProblem goal;
  private final SampleBudget budget;
  private final long seed;
  private final LocalModel pilot;
  private final boolean inMemory;
  private final int partitions;
  private ColumnStatistics frame;
  private boolean frameIsExact;
  private double scenarios;
  private int passes;

  /** Reads the pilot. */
  Scanner(ScenarioTable table, CanonicalProblem goal, SampleBudget budget, long seed) {
    this.table = table;
    this.goal = goal;
    this.budget = budget;
    this.seed = seed;
    PilotScan.Pilot read = new PilotScan(goal.lines(), budget.pilotRows()).runOn(table);
    Sample rows = read.sample();
    inMemory = read.whole();
    partitions = read.partitions();
    if (inMemory) {
      requireScenarios(read.scenarios(), rows.size());
    }
    if (rows.size() == 0) {
      // Any anchor is correct, so one scenario of zeros will do.
      double[] one = {1};
      rows =
          new Sample(
              goal.lines(), new double[goal.lines()], one, one, new boolean[1], rows.reach());
    }
    requireFinite(ColumnStatistics.of(rows, 1));
    pilot = LocalModel.ofTable(goal.tails(), goal.utility(), rows, Math.max(1, read.scenarios()));
    frame = pilot.totals();
    frameIsExact = inMemory;
    // Until more is known, a partition is taken to be as large as Spark makes them.
    scenarios = Math.min(partitions, MANY_PARTITIONS) * 8e6 / goal.lines();
  }

  LocalModel pilot() {
    return pilot;
  }

  /** Whether the pilot is the whole table. */
  boolean inMemory() {
    return inMemory;
  }

  /** Exact once the table has been scanned. */
  ColumnStatistics totals() {
    return frame;
  }

  /** Surveys a few partitions. Empty if there are too few of them, or they hold nothing. */
  List<LocalModel> scanPart(List<? extends ScanClient> pursuits) {
    if (partitions < MANY_PARTITIONS) {
      return List.of();
    }
    int count = (int) Math.max(2, Math.round(partitions * PART_SHARE));
    double share = (double) count / partitions;
    AnchoredScan scan = scan(pursuits, frameIsExact ? scenarios * share : 0, count);
    AnchoredScan.Sums sums = scan.runOn(new SpacedPartitions(table, count));
    if (sums.totals().weight() == 0) {
      return List.of();
    }
    requireFinite(sums.totals());
    if (!frameIsExact) {
      frame = sums.totals();
      scenarios = frame.scenarios() / share;
    }
    return surveys(scan, sums);
  }

  List<LocalModel> scanWhole(List<? extends ScanClient> pursuits) {
    AnchoredScan scan = scan(pursuits, scenarios, partitions);
    AnchoredScan.Sums sums = scan.runOn(table);
    ColumnStatistics totals = sums.totals();
    if (frameIsExact) {
      requireSame(totals);
    }
    requireScenarios(totals.scenarios(), totals.weight());
    requireFinite(totals);
    frame = totals;
    frameIsExact = true;
    scenarios = totals.scenarios();
    return surveys(scan, sums);
  }

  private AnchoredScan scan(List<? extends ScanClient> pursuits, double size, int tasks) {
    int[] rows = budget.rows(pursuits, size);
    List<ScanRequest> probes =
        IntStream.range(0, rows.length).mapToObj(p -> pursuits.get(p).probe(rows[p])).toList();
    return new AnchoredScan(
        goal.tails(),
        goal.utility(),
        frame,
        probes,
        budget.overviewRows(),
        budget.taskShare(pursuits, rows, tasks),
        Kernels.hash(seed, ++passes));
  }

  private static List<LocalModel> surveys(AnchoredScan scan, AnchoredScan.Sums sums) {
    return IntStream.range(0, scan.probes().size())
        .mapToObj(p -> LocalModel.of(scan, sums, p))
        .toList();
  }

  private void requireScenarios(long count, double weight) {
    if (count == 0) {
      throw new InputException(
          table.name()
              + " holds no scenarios. Check the path, and scenarios.filter if there is one.");
    }
    if (weight == 0) {
      throw new InputException(
          "Every scenario in "
              + table.name()
              + " has weight 0. Check scenarios.weight, or leave it out.");
    }
  }

  private void requireFinite(ColumnStatistics totals) {
    for (int line = 0; line < goal.lines(); line++) {
      // Squares and sums of products of larger values would overflow.
      if (!(totals.magnitude(line) < 1e100)) {
        throw new InputException(
            "Line '"
                + table.lines().get(line)
                + "' in "
                + table.name()
                + " has values too large to sum (about 1e100 or more). If they mark missing data, replace them.");
      }
    }
  }

  private void requireSame(ColumnStatistics totals) {
    String change = null;
    if (totals.scenarios() != frame.scenarios()) {
      change = "it had " + frame.scenarios() + " scenarios, then " + totals.scenarios();
    } else if (Math.abs(totals.weight() - frame.weight()) > SAME_MEAN * frame.weight()) {
      change = "its weights summed to " + frame.weight() + ", then " + totals.weight();
    }
    for (int line = 0; change == null && line < goal.lines(); line++) {
      double before = frame.mean()[line];
      if (Math.abs(totals.mean()[line] - before) > SAME_MEAN * frame.magnitude(line)) {
        change =
            "the mean result of '"
                + table.lines().get(line)
                + "' was "
                + before
                + ", then "
                + totals.mean()[line];
      }
    }
    if (change != null) {
      throw new InputException(
          table.name()
              + " changed between scans: "
              + change
              + ". Solve on a copy that nothing writes to, and that is not drawn at random as it is read.");
    }
  }
}
