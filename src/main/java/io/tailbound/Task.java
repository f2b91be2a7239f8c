package io.tailbound;

import io.tailbound.analysis.Analysis;
import io.tailbound.analysis.FrontierAnalysis;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.Engine;
import io.tailbound.engine.Scenarios;
import io.tailbound.input.InputException;
import io.tailbound.input.Numbers;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Opens a problem's scenarios, and solves, evaluates or draws its frontier. Not public API. */
public final class Task {
  public static final int DEFAULT_POINTS = 20;
  private static final int MAX_POINTS = 500;

  private final Engine engine;
  private final Problem problem;
  private final Progress progress;
  private final long started = System.nanoTime();

  /** Starts the clock that a result's seconds are read from. */
  public Task(Engine engine, Problem problem, Progress progress) {
    this.engine = engine;
    this.problem = problem;
    this.progress = progress;
  }

  public Result solve() {
    try (Scenarios scenarios = Scenarios.open(engine, problem)) {
      Result result = Analysis.solve(resolve(scenarios), scenarios.table(), progress);
      return result.from(scenarios.provenance(), seconds());
    }
  }

  /** Measures the mix that a function gives for the table's lines, or else the book in force. */
  public Result evaluate(@Nullable Function<List<String>, double[]> mix) {
    try (Scenarios scenarios = Scenarios.open(engine, problem)) {
      ResolvedProblem resolved = resolve(scenarios);
      double[] exposures = mix == null ? null : mix.apply(scenarios.table().lines());
      Result result = Analysis.evaluate(resolved, scenarios.table(), exposures, progress);
      return result.from(scenarios.provenance(), seconds());
    }
  }

  /** Solves along a range of the capital limit. The solver chooses an end that is null. */
  public Frontier frontier(@Nullable Double from, @Nullable Double to, int points) {
    checkFrontier(from, to, points);
    try (Scenarios scenarios = Scenarios.open(engine, problem)) {
      Frontier frontier =
          FrontierAnalysis.trace(resolve(scenarios), scenarios.table(), from, to, points, progress);
      return frontier.from(scenarios.provenance(), seconds());
    }
  }

  private static void checkFrontier(@Nullable Double from, @Nullable Double to, int points) {
    if (points < 2 || points > MAX_POINTS) {
      throw new InputException(
          "the frontier's points must be from 2 to " + MAX_POINTS + ", but is " + points + ".");
    }
    for (Double end : new Double[] {from, to}) {
      if (end != null && !Double.isFinite(end)) {
        throw new InputException("an end of the frontier is " + end + ". Give a finite amount.");
      }
    }
    if (from != null && to != null && from >= to) {
      throw new InputException(
          "the frontier runs from %s to %s. Give the lower limit as 'from' and a higher one as 'to'."
              .formatted(Numbers.show(from), Numbers.show(to)));
    }
  }

  private ResolvedProblem resolve(Scenarios scenarios) {
    Problem read = scenarios.alwaysLosses() ? problem.withValues(Values.LOSSES) : problem;
    List<String> lines = scenarios.table().lines();
    ResolvedProblem resolved = read.resolve(lines);
    read.warnings(lines).forEach(scenarios::warn);
    scenarios.expect(resolved.values());
    return resolved;
  }

  private double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }
}
