package io.tailbound.study;

import io.tailbound.engine.Engine;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.simulation.DrawnTable;
import io.tailbound.simulation.GaussianBook;
import io.tailbound.simulation.LineProfile;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Seeds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** A model of laws and a copula, whose runs are spread over the engine's threads or tasks. */
final class ModelPopulation implements Population {
  /**
   * An estimated truth needs this many times the rows of the largest sample. With fewer, its own
   * error visibly lowers the measured coverage.
   */
  private static final int LEAST_ROWS_PER_ROW = 20;

  private final Engine engine;
  private final Study study;
  private final Model model;
  private final ResolvedProblem problem;
  private final List<LineProfile> lines;

  ModelPopulation(Engine engine, Study study, Model model) {
    this.engine = engine;
    this.study = study;
    this.model = model;
    problem = study.problem().resolve(model.lines());
    lines = model.profiles(problem.capitalLimit().alpha());
  }

  @Override
  public ResolvedProblem problem() {
    return problem;
  }

  @Override
  public List<LineProfile> lines() {
    return lines;
  }

  @Override
  public String dependence() {
    return model.describeCopula();
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(study.problem().warnings(model.lines()));
    for (LineProfile line : lines) {
      if (line.sd() == null) {
        warnings.add(
            "Line '"
                + line.name()
                + "' has an infinite variance. While it is held, the optimum converges more slowly than the root of the size, and the intervals do not apply.");
      }
    }
    return warnings;
  }

  @Override
  public TruthSearch findTruth(Consumer<String> progress) {
    return GaussianOptimum.of(model, problem)
        .map(exact -> new TruthSearch(exact, List.of()))
        .orElseGet(() -> estimateTruth(progress));
  }

  /** Estimates the truth from one solve on far more scenarios than any run has. */
  private TruthSearch estimateTruth(Consumer<String> progress) {
    long rows = study.truthRows();
    progress.accept("Estimating the truth from " + Numbers.count(rows) + " scenarios");
    long seed = Seeds.table(study.seed(), rows, 0);
    Result result = TruthSearch.solve(problem, new DrawnTable(model, rows, seed, engine));
    String solve = "one solve of " + Numbers.count(rows) + " scenarios";
    Mix mix = SolvedRun.optimum(result);
    if (mix == null) {
      return TruthSearch.failed(solve, result);
    }
    Double stdError = mix.objective().stdError();
    Truth truth =
        new Truth(
            Objects.requireNonNull(mix.objective().value()),
            mix.lines().stream().map(LineFigures::exposure).toList(),
            false,
            solve,
            rows,
            stdError,
            stdError == null ? null : stdError * Math.sqrt((double) rows));
    List<String> warnings = new ArrayList<>();
    result.warnings().forEach(warning -> warnings.add("In the solve for the truth: " + warning));
    long needed = LEAST_ROWS_PER_ROW * Collections.max(study.sizes());
    if (rows < needed) {
      warnings.add(
          "The truth is estimated from %s, and its own error blurs the coverage at the largest size. Set truth_rows to at least %s."
              .formatted(solve, Numbers.count(needed)));
    }
    return new TruthSearch(truth, warnings);
  }

  @Override
  public List<Replication> replicate(long rows) {
    Replicator work = new Replicator(model, problem, study.seed(), rows, study.runs());
    return engine.run(work.tasks(), work).stream().flatMap(List::stream).toList();
  }

  @Override
  public boolean measuresExactly() {
    return GaussianBook.fits(model);
  }
}
