package io.tailbound.solver;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ResultTable;
import io.tailbound.table.ScenarioTable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs pursuits on one table, within one allowance of scans and time. */
public final class Solver {
  /** A table in memory needs further steps only to widen the fence. */
  private static final int STEPS_IN_MEMORY = 12;

  /** Proving that no direction gains is slow, and not needed. */
  private static final int RAY_SCANS = 6;

  private final ScenarioTable table;
  private final CanonicalProblem goal;
  private final SolverSettings settings;
  private final Watcher watcher;
  private final SampleBudget budget;
  private final Thread caller = Thread.currentThread();
  private final long started = System.nanoTime();
  private @Nullable Scanner scanner;
  private int scans;

  public Solver(ResolvedProblem problem, ScenarioTable table, Watcher watcher) {
    this.table = new ResultTable(table, problem);
    this.watcher = watcher;
    goal = CanonicalProblem.of(problem);
    settings = problem.solver();
    budget = new SampleBudget(goal, settings);
  }

  /** The problem as it was posed. */
  public CanonicalProblem goal() {
    return goal;
  }

  public int scans() {
    return scans;
  }

  public double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  public ColumnStatistics totals() {
    return Objects.requireNonNull(scanner).totals();
  }

  public boolean isOutOfTime() {
    if (caller.isInterrupted()) {
      throw new CancellationException("the solve was interrupted");
    }
    Duration limit = settings.timeLimit();
    return limit != null && seconds() * 1e3 > limit.toMillis();
  }

  public boolean isOutOfScans() {
    return scans >= settings.maxScans() && !Objects.requireNonNull(scanner).inMemory();
  }

  /** A search for the goal or a variant of it, yet to be run. */
  public Search search(CanonicalProblem variant) {
    return new Search(variant, settings, this::isOutOfTime);
  }

  public void run(List<? extends ScanClient> pursuits) {
    run(pursuits, Integer.MAX_VALUE);
  }

  /** Runs pursuits from the pilot on, for no more than so many scans. */
  public void run(List<? extends ScanClient> pursuits, int mostScans) {
    long heap = Runtime.getRuntime().maxMemory();
    if (!budget.pilotFits(heap)) {
      budget.checkHeap(pursuits, Long.MAX_VALUE, heap);
    }
    boolean first = scanner == null;
    Scanner source = scanner == null ? new Scanner(table, goal, budget, settings.seed()) : scanner;
    scanner = source;
    budget.checkHeap(pursuits, source.inMemory() ? totals().scenarios() : Long.MAX_VALUE, heap);
    if (source.inMemory()) {
      if (first) {
        watcher.scanStarted(++scans);
      }
      pursue(pursuits, mostScans);
      if (first) {
        report(pursuits);
      }
      return;
    }
    each(pursuits, p -> pursuits.get(p).rehearse(source.pilot()));
    List<LocalModel> parts = isOutOfTime() ? List.of() : source.scanPart(pursuits);
    if (!parts.isEmpty()) {
      each(pursuits, p -> pursuits.get(p).rehearse(parts.get(p)));
    }
    pursue(pursuits, mostScans);
  }

  /**
   * Runs searches, each from where an earlier one ended, which may need no scan. Each may track
   * only the tails that its earlier one tracked.
   */
  public void resume(List<Search> searches, List<Search> earlier) {
    each(searches, s -> searches.get(s).continueFrom(earlier.get(s)));
    pursue(searches, Integer.MAX_VALUE);
  }

  private void pursue(List<? extends ScanClient> pursuits, int mostScans) {
    Scanner source = Objects.requireNonNull(scanner);
    int most = source.inMemory() ? STEPS_IN_MEMORY : mostScans;
    for (int step = 0; ; step++) {
      settleEscapes(pursuits);
      List<? extends ScanClient> active = pursuits.stream().filter(ScanClient::wantsScan).toList();
      if (active.isEmpty()) {
        return;
      }
      // The first scan always runs: without it not even the table's size is known.
      boolean owed = source.inMemory() ? step == 0 : scans == 0;
      if (!owed && (step >= most || isOutOfScans() || isOutOfTime())) {
        each(active, p -> active.get(p).stop());
        return;
      }
      if (source.inMemory()) {
        each(active, p -> active.get(p).advance(source.pilot()));
      } else {
        watcher.scanStarted(++scans);
        List<LocalModel> surveys = source.scanWhole(active);
        each(active, p -> active.get(p).advance(surveys.get(p)));
        report(active);
      }
    }
  }

  /** A goal is unbounded if it allows some mix, and some direction gains for ever. */
  private void settleEscapes(List<? extends ScanClient> pursuits) {
    List<Search> escaping = new ArrayList<>();
    List<Search> questions = new ArrayList<>();
    for (ScanClient pursuit : pursuits) {
      if (pursuit instanceof Search search && search.state() == Search.State.ESCAPING) {
        escaping.add(search);
        double ratio = Double.isNaN(search.value()) ? 0 : -search.plan().value();
        questions.add(search(RecessionProblem.goal(search.goal(), totals(), ratio)));
        questions.add(search(search.goal().feasibility()));
      }
    }
    if (!escaping.isEmpty()) {
      run(questions, RAY_SCANS);
    }
    for (int s = 0; s < escaping.size(); s++) {
      escaping.get(s).settleEscape(questions.get(2 * s), questions.get(2 * s + 1));
    }
  }

  /** Pursuits share nothing that changes, so their order does not matter. */
  private static void each(List<? extends ScanClient> pursuits, IntConsumer action) {
    IntStream positions = IntStream.range(0, pursuits.size());
    (pursuits.size() > 2 ? positions.parallel() : positions).forEach(action);
  }

  private void report(List<? extends ScanClient> pursuits) {
    long scenarios = totals().scenarios();
    if (pursuits.get(0) instanceof Search search && search.goal().reported()) {
      watcher.scanFinished(
          scans, scenarios, search.value(), search.lowerBound(), search.gap(), search.breach());
    } else {
      watcher.scanFinished(scans, scenarios, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
  }
}
