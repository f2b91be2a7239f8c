package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ResultTable;
import io.tailbound.scan.Sample;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the scans that searches and evaluations ask for, on one table and within one allowance of
 * scans and time. {@link #iterate} is the loop, and {@link Search#advance} is what a search does
 * with each scan.
 */
public final class Solver {
  /**
   * A table in memory costs no scans. It needs further steps only to widen the trust region, or
   * when the certificate rejects a candidate.
   */
  private static final int STEPS_IN_MEMORY = 16;

  private final ScenarioTable table;
  private final CanonicalProblem problem;
  private final SolverSettings settings;
  private final Watcher watcher;
  private final ResolvedProblem resolved;
  private final Thread caller;
  private final long started;
  private @Nullable Scanner scanner;
  private int scans;

  public Solver(ResolvedProblem resolved, ScenarioTable table, Watcher watcher) {
    this(resolved, table, watcher, Thread.currentThread(), System.nanoTime());
  }

  private Solver(
      ResolvedProblem resolved, ScenarioTable table, Watcher watcher, Thread caller, long started) {
    this.caller = caller;
    this.started = started;
    this.table = table;
    this.resolved = resolved;
    this.watcher = watcher;
    problem = CanonicalProblem.of(resolved);
    settings = resolved.solver();
  }

  /**
   * A silent solver for the same problem, for which these rows are the whole table. It runs no
   * scan, and shares this one's time limit.
   */
  public Solver over(Sample rows) {
    Solver other = new Solver(resolved, table, new Watcher() {}, caller, started);
    other.scanner = scanner().over(rows);
    return other;
  }

  /** The problem as it was posed. */
  public CanonicalProblem problem() {
    return problem;
  }

  public ResolvedProblem resolved() {
    return resolved;
  }

  public Watcher watcher() {
    return watcher;
  }

  public int scans() {
    return scans;
  }

  public double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  public ColumnStatistics statistics() {
    return scanner().statistics();
  }

  private Scanner scanner() {
    return Objects.requireNonNull(scanner);
  }

  public boolean isOutOfTime() {
    if (caller.isInterrupted()) {
      throw new CancellationException("the solve was interrupted");
    }
    Duration limit = settings.timeLimit();
    return limit != null && seconds() * 1e3 > limit.toMillis();
  }

  public boolean isOutOfScans() {
    return scans >= settings.maxScans() && !scanner().inMemory();
  }

  /** A search for the problem or a variant of it, yet to be run. */
  public Search search(CanonicalProblem variant) {
    return new Search(variant, settings, this::isOutOfTime);
  }

  public void run(List<? extends ScanClient> clients) {
    run(clients, Integer.MAX_VALUE);
  }

  /** Runs clients from the pilot on, for no more than so many scans. */
  public void run(List<? extends ScanClient> clients, int mostScans) {
    long heap = Runtime.getRuntime().maxMemory();
    boolean first = scanner == null;
    scanner = first ? Scanner.open(table, resolved, problem, heap) : scanner;
    boolean inMemory = scanner().inMemory();
    scanner()
        .budget()
        .checkHeap(clients, inMemory ? statistics().scenarios() : Long.MAX_VALUE, heap);
    if (!inMemory) {
      warmUp(clients);
    } else if (first) {
      // The pilot has read the whole table, which counts as the one scan.
      watcher.scanStarted(++scans);
    }
    iterate(clients, mostScans);
    if (inMemory && first) {
      report(clients);
    }
  }

  /**
   * Runs searches, each from where an earlier one ended, which may need no scan. Each may track
   * only the tails that its earlier one tracked.
   */
  public void resume(List<Search> searches, List<Search> earlier) {
    each(searches, s -> searches.get(s).continueFrom(earlier.get(s)));
    iterate(searches, Integer.MAX_VALUE);
  }

  /**
   * Evaluates a mix exactly: on this model if it can, and else by scanning at the mix. The time
   * limit does not stop that, since a search that it has ended must still show its best mix.
   *
   * @param growth the share of the standard budget that a scan should keep
   * @param lastScan the number of the last scan that it may run
   * @return null if the scans ran out
   */
  public @Nullable ExactEvaluation measure(
      CanonicalProblem variant, double[] mix, LocalModel model, double growth, int lastScan) {
    Evaluator evaluator = new Evaluator(variant, mix);
    evaluator.grow(growth / 2);
    evaluator.advance(model);
    while (evaluator.wantsScan() && !scanner().inMemory() && !isOutOfScans() && scans < lastScan) {
      evaluator.advance(scan(List.of(evaluator)).get(0));
      report(List.of(evaluator));
    }
    return evaluator.evaluation();
  }

  /**
   * Runs one more pass over the table, with its premiums. Returns no parts if the scans ran out.
   */
  public <P extends Serializable> List<P> pass(Scan<P> scan) {
    if (isOutOfScans()) {
      return List.of();
    }
    watcher.scanStarted(++scans);
    List<P> parts = new ResultTable(table, resolved).run(scan);
    watcher.scanFinished(
        scans, statistics().scenarios(), Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    return parts;
  }

  /**
   * A model from a new scan at this mix, with so much of the standard budget, if one may be run.
   */
  public LocalModel rescan(
      CanonicalProblem variant, double[] mix, LocalModel model, double growth) {
    if (isOutOfScans() || scanner().inMemory()) {
      return model;
    }
    Evaluator client = new Evaluator(variant, mix);
    client.grow(growth);
    client.warmUp(model);
    LocalModel scanned = scan(List.of(client)).get(0);
    report(List.of(client));
    return scanned;
  }

  /** Finds each client's first anchor, from the pilot and then from a small part of the table. */
  private void warmUp(List<? extends ScanClient> clients) {
    each(clients, c -> clients.get(c).warmUp(scanner().pilot()));
    List<LocalModel> parts = isOutOfTime() ? List.of() : scanner().scanPart(clients);
    if (!parts.isEmpty()) {
      each(clients, c -> clients.get(c).warmUp(parts.get(c)));
    }
  }

  /** Scans, builds each client's local model and lets it advance, until none wants another scan. */
  private void iterate(List<? extends ScanClient> clients, int mostScans) {
    boolean inMemory = scanner().inMemory();
    int most = inMemory ? STEPS_IN_MEMORY : mostScans;
    for (int step = 0; ; step++) {
      RayQuestion.settle(this, suspectingRays(clients));
      List<? extends ScanClient> active = clients.stream().filter(ScanClient::wantsScan).toList();
      if (active.isEmpty()) {
        return;
      }
      // The first scan always runs: without it not even the table's size is known.
      boolean isFirst = inMemory ? step == 0 : scans == 0;
      if (!isFirst && (step >= most || isOutOfScans() || isOutOfTime())) {
        each(active, c -> active.get(c).stop());
        return;
      }
      List<LocalModel> models = scan(active);
      each(active, c -> active.get(c).advance(models.get(c)));
      if (!inMemory) {
        report(active);
      }
    }
  }

  /** One pass over the whole table, which gives each client a local model around its anchor. */
  private List<LocalModel> scan(List<? extends ScanClient> clients) {
    if (scanner().inMemory()) {
      return Collections.nCopies(clients.size(), scanner().pilot());
    }
    watcher.scanStarted(++scans);
    return scanner().scanWhole(clients);
  }

  private static List<Search> suspectingRays(List<? extends ScanClient> clients) {
    return clients.stream()
        .filter(Search.class::isInstance)
        .map(Search.class::cast)
        .filter(Search::suspectsRay)
        .toList();
  }

  /** Clients share nothing that changes, so they can run side by side. */
  private static void each(List<? extends ScanClient> clients, IntConsumer action) {
    IntStream positions = IntStream.range(0, clients.size());
    (clients.size() > 2 ? positions.parallel() : positions).forEach(action);
  }

  private void report(List<? extends ScanClient> clients) {
    long scenarios = statistics().scenarios();
    // Under rules that are not convex, a search's mix and bound are those of another problem.
    boolean convex = !resolved.hasVarLimit() && !resolved.hasWholeNumbers();
    if (convex && clients.get(0) instanceof Search search && search.problem().reported()) {
      watcher.scanFinished(
          scans, scenarios, search.value(), search.lowerBound(), search.gap(), search.breach());
    } else {
      watcher.scanFinished(scans, scenarios, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
  }
}
