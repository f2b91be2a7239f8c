package io.tailbound.study;

import io.tailbound.engine.Engine;
import io.tailbound.engine.Scenarios;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.input.Numbers;
import io.tailbound.problem.Line;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.simulation.LineProfile;
import io.tailbound.simulation.Seeds;
import io.tailbound.storage.Storage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A scenario table that is taken to be the model itself, so that every true figure is exact. It is
 * held by the driver, whose threads draw and solve the runs on either engine.
 */
final class TablePopulation implements Population {
  /** With fewer scenarios for each of a run's, over 5% of a run's scenarios are repeats. */
  private static final int LEAST_ROWS_PER_ROW = 10;

  /** The table may take the heap divided by this. The solves need the rest. */
  private static final int HEAP_DIVISOR = 2;

  private final Engine threads = new LocalEngine(Storage.withoutSession());
  private final Study study;
  private final ResolvedProblem problem;
  private final List<String> names;
  private final HeldRows held;
  private final RowPicker picker;
  private final TableFigures figures;
  private final @Nullable TrueFigures inForce;
  private final String dependence;
  private final List<String> warnings = new ArrayList<>();

  /** Reads the table of the study's problem. */
  TablePopulation(Engine engine, Study study) {
    this.study = study;
    Problem asked = study.problem();
    try (Scenarios scenarios = Scenarios.open(engine, asked)) {
      names = scenarios.table().lines();
      Problem read = scenarios.alwaysLosses() ? asked.withValues(Values.LOSSES) : asked;
      problem = read.resolve(names);
      study.requireRoomFor(names.size());
      scenarios.expect(problem.values());
      held = TableCopy.of(scenarios.table(), Runtime.getRuntime().maxMemory() / HEAP_DIVISOR);
      warnings.addAll(read.warnings(names));
      warnings.addAll(scenarios.provenance().warnings());
      dependence =
          "as in the %s scenarios of %s"
              .formatted(Numbers.count(held.size()), scenarios.provenance().source());
    }
    picker = new RowPicker(held.size(), held.weights());
    figures = new TableFigures(problem, held);
    double[] current = problem.lines().stream().mapToDouble(Line::current).toArray();
    inForce = problem.hasCurrent() ? figures.of(List.of(current)).get(0) : null;
    long largest = Collections.max(study.sizes());
    if (picker.choices() < LEAST_ROWS_PER_ROW * largest) {
      warnings.add(
          "The table has %s scenarios to draw from, so a run of %s repeats many of them and sees no tail beyond the table's. Its figures may be kinder than on fresh scenarios. Use a table of at least %s."
              .formatted(
                  Numbers.count(picker.choices()),
                  Numbers.count(largest),
                  Numbers.count(LEAST_ROWS_PER_ROW * largest)));
    }
  }

  @Override
  public ResolvedProblem problem() {
    return problem;
  }

  @Override
  public List<LineProfile> lines() {
    return figures.profiles();
  }

  @Override
  public String dependence() {
    return dependence;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public TruthSearch findTruth(Consumer<String> progress) {
    String whole = "the whole table of " + Numbers.count(held.size()) + " scenarios";
    progress.accept("Solving " + whole);
    Result result = TruthSearch.solve(problem, PickedRows.all(names, held, threads));
    Mix mix = SolvedRun.optimum(result);
    if (mix == null) {
      return TruthSearch.failed("the solve of " + whole, result);
    }
    boolean proven = result.status() == Status.OPTIMAL;
    // A weighted table's error is not that of as many draws from it.
    Double stdError = held.weights() == null ? mix.objective().stdError() : null;
    Truth truth =
        new Truth(
            Objects.requireNonNull(mix.objective().value()),
            mix.lines().stream().map(LineFigures::exposure).toList(),
            proven,
            (proven ? "the optimum on " : "the best mix found on ") + whole,
            null,
            null,
            stdError == null ? null : stdError * Math.sqrt(held.size()));
    String doubt =
        "The truth is the best mix found on the whole table, and is not proven best. The objective's bias and coverage are measured against it. ";
    return new TruthSearch(truth, proven ? List.of() : List.of(doubt + result.message()));
  }

  @Override
  public List<Replication> replicate(long rows) {
    int cores = Runtime.getRuntime().availableProcessors();
    int each = Math.min(HeldRows.MIXES_PER_PASS, (study.runs() - 1) / cores + 1);
    return threads
        .run((study.runs() - 1) / each + 1, task -> replicate(rows, task * each + 1, each))
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  /** Solves a few runs, whose mixes one pass then measures. */
  @SuppressWarnings("NonApiType") // List is not Serializable
  private ArrayList<Replication> replicate(long rows, int first, int count) {
    List<SolvedRun> runs = new ArrayList<>();
    for (int run = first; run < first + count && run <= study.runs(); run++) {
      long seed = Seeds.table(study.seed(), rows, run);
      PickedRows table = PickedRows.drawn(names, held, picker.pick((int) rows, seed));
      runs.add(SolvedRun.of(problem, table, rows, run, seed));
    }
    List<double[]> mixes = SolvedRun.mixes(runs).stream().map(TrueFigures::exposuresOf).toList();
    return SolvedRun.checked(runs, figures.of(mixes), inForce);
  }

  @Override
  public boolean measuresExactly() {
    return true;
  }
}
