package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.input.InputException;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.scan.AnchoredScan;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.PilotScan;
import io.tailbound.scan.ResultTable;
import io.tailbound.scan.Sample;
import io.tailbound.scan.ScanRequest;
import io.tailbound.table.CompressedTable;
import io.tailbound.table.ScenarioTable;
import io.tailbound.table.SpacedPartitions;
import java.util.List;
import java.util.stream.IntStream;

/** Runs the passes over one table, and checks that it stays the same table. */
final class Scanner {
  /** With this many partitions, a scan of a few of them is a far better pilot, and cheap. */
  private static final int MANY_PARTITIONS = 16;

  private static final double PART_SHARE = 0.05;

  /**
   * A wide table is scanned as a sparse one if it has this many lines, and is no fuller than so.
   */
  private static final int LEAST_SPARSE_LINES = 100;

  private static final double MOST_SPARSE_FILL = 0.15;

  /** Another partitioning only reorders the sums, which moves a mean by less than this. */
  private static final double SAME_MEAN = 1e-11;

  private final ScenarioTable table;
  private final CanonicalProblem problem;
  private final SampleBudget budget;
  private final long seed;
  private final LocalModel pilot;
  private final boolean inMemory;
  private final int partitions;
  private ColumnStatistics reference;
  private boolean referenceIsExact;
  private double scenarios;
  private int passes;

  private Scanner(
      ScenarioTable table,
      CanonicalProblem problem,
      SampleBudget budget,
      long seed,
      PilotScan.Pilot read) {
    this.table = table;
    this.problem = problem;
    this.budget = budget;
    this.seed = seed;
    inMemory = read.whole();
    partitions = read.partitions();
    if (inMemory) {
      requireScenarios(read.scenarios(), read.sample().size());
    }
    // Any anchor gives a correct answer, so an empty pilot can be replaced by a row of zeros.
    Sample rows = read.sample().size() > 0 ? read.sample() : Sample.zeros(problem.lines());
    requireFinite(ColumnStatistics.of(rows, 1));
    pilot = LocalModel.ofTable(problem, rows, Math.max(1, read.scenarios()));
    reference = pilot.statistics();
    referenceIsExact = inMemory;
    // Until more is known, a partition is taken to be as large as Spark makes them.
    scenarios =
        Math.min(partitions, MANY_PARTITIONS)
            * 8e6
            / (problem.lines() * Math.max(rows.fill(), 1e-3));
  }

  /** Reads the pilot: the first rows of a few partitions. */
  static Scanner open(
      ScenarioTable table, ResolvedProblem resolved, CanonicalProblem problem, long heap) {
    SampleBudget dense = new SampleBudget(problem, resolved.solver());
    ScenarioTable tried =
        problem.lines() < LEAST_SPARSE_LINES ? table : new CompressedTable(table, MOST_SPARSE_FILL);
    PilotScan.Pilot read = dense.pilotScan(heap).runOn(new ResultTable(tried, resolved));
    if (resolved.needsEvents() && read.sample().size() > 0 && !read.sample().hasEvents()) {
      throw new InputException(
          table.name()
              + " has no events, which a limit with basis: occurrence or events needs. Give a long table, with scenarios.long.event.");
    }
    // What the pilot found decides for every partition.
    ScenarioTable scanned = read.sample().isSparse() ? new CompressedTable(table, 1) : table;
    return new Scanner(
        new ResultTable(scanned, resolved),
        problem,
        dense.forTableOf(read.sample()),
        resolved.solver().seed(),
        read);
  }

  /** A scanner of the same problem, for which these rows are the whole table. */
  Scanner over(Sample rows) {
    return new Scanner(
        table, problem, budget, seed, new PilotScan.Pilot(rows, rows.size(), 1, true));
  }

  SampleBudget budget() {
    return budget;
  }

  LocalModel pilot() {
    return pilot;
  }

  /** Whether the pilot is the whole table. */
  boolean inMemory() {
    return inMemory;
  }

  /** Exact once the table has been scanned. */
  ColumnStatistics statistics() {
    return reference;
  }

  /**
   * Scans a few partitions. The list is empty if there are too few of them, or they hold nothing.
   */
  List<LocalModel> scanPart(List<? extends ScanClient> clients) {
    if (partitions < MANY_PARTITIONS) {
      return List.of();
    }
    int count = (int) Math.max(2, Math.round(partitions * PART_SHARE));
    double share = (double) count / partitions;
    AnchoredScan scan = scan(clients, referenceIsExact ? scenarios * share : 0, count);
    AnchoredScan.Outcome sums = scan.runOn(new SpacedPartitions(table, count));
    if (sums.statistics().weight() == 0) {
      return List.of();
    }
    requireFinite(sums.statistics());
    if (!referenceIsExact) {
      reference = sums.statistics();
      scenarios = reference.scenarios() / share;
    }
    return models(sums);
  }

  List<LocalModel> scanWhole(List<? extends ScanClient> clients) {
    AnchoredScan scan = scan(clients, scenarios, partitions);
    AnchoredScan.Outcome sums = scan.runOn(table);
    ColumnStatistics statistics = sums.statistics();
    if (referenceIsExact) {
      requireSame(statistics);
    }
    requireScenarios(statistics.scenarios(), statistics.weight());
    requireFinite(statistics);
    reference = statistics;
    referenceIsExact = true;
    scenarios = statistics.scenarios();
    return models(sums);
  }

  private AnchoredScan scan(List<? extends ScanClient> clients, double size, int tasks) {
    int[] rows = budget.rows(clients, size);
    List<ScanRequest> requests =
        IntStream.range(0, rows.length).mapToObj(p -> clients.get(p).request(rows[p])).toList();
    return new AnchoredScan(
        problem.tails(),
        problem.utility(),
        reference,
        requests,
        budget.overviewRows(clients),
        budget.taskShare(clients, rows, tasks),
        budget.fill(),
        Kernels.hash(seed, ++passes));
  }

  private List<LocalModel> models(AnchoredScan.Outcome sums) {
    return sums.answers().stream().map(answer -> new LocalModel(problem, answer)).toList();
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

  private void requireFinite(ColumnStatistics statistics) {
    for (int line = 0; line < problem.lines(); line++) {
      // Squares and sums of products of larger values would overflow.
      if (!(statistics.magnitude(line) < 1e100)) {
        throw new InputException(
            "Line '"
                + table.lines().get(line)
                + "' in "
                + table.name()
                + " has values too large to sum (about 1e100 or more). If they mark missing data, replace them.");
      }
    }
  }

  private void requireSame(ColumnStatistics statistics) {
    String change = null;
    if (statistics.scenarios() != reference.scenarios()) {
      change = "it had " + reference.scenarios() + " scenarios, then " + statistics.scenarios();
    } else if (Math.abs(statistics.weight() - reference.weight())
        > SAME_MEAN * reference.weight()) {
      change = "its weights summed to " + reference.weight() + ", then " + statistics.weight();
    }
    for (int line = 0; change == null && line < problem.lines(); line++) {
      double before = reference.mean()[line];
      if (Math.abs(statistics.mean()[line] - before) > SAME_MEAN * reference.magnitude(line)) {
        change =
            "the mean result of '"
                + table.lines().get(line)
                + "' was "
                + before
                + ", then "
                + statistics.mean()[line];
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
