package io.tailbound.result;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.scan.ScenarioTable;
import org.jspecify.annotations.Nullable;

/** Answers a problem on a scenario table. */
public final class Analysis {
  private Analysis() {}

  public static Result solve(ResolvedProblem problem, ScenarioTable table, Progress progress) {
    throw new UnsupportedOperationException("solve");
  }

  public static Result evaluate(
      ResolvedProblem problem, ScenarioTable table, double @Nullable [] exposures, Progress progress) {
    throw new UnsupportedOperationException("evaluate");
  }

  public static Frontier frontier(
      ResolvedProblem problem, ScenarioTable table, @Nullable Double from, @Nullable Double to, int points, Progress progress) {
    throw new UnsupportedOperationException("frontier");
  }
}
