package io.tailbound.analysis;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.problem.Limit;
import io.tailbound.problem.MaxResult;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.solver.ExactEvaluation;
import java.util.List;

/**
 * The two problems that match the book in force: the most result for its capital, and the least
 * capital for its result. They replace the objective's kind, its floor on the result and the
 * capital limit's max, and keep every other rule and cost.
 */
final class InForceMatches {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private InForceMatches() {}

  /** The problem at the same capital, and then that at the same result. */
  static List<ResolvedProblem> of(ResolvedProblem problem, ExactEvaluation inForce) {
    int capital = problem.objective().limit();
    Limit limit = problem.capitalLimit();
    double max =
        limit.measure() == RiskMeasure.VAR ? inForce.valueAtRisk(capital) : inForce.capital();
    double result = inForce.figures()[inForce.problem().expectedResult()];
    return List.of(
        problem.withLimit(capital, limit.withMax(max)).seeking(new MaxResult(), -NONE),
        problem.withLimit(capital, limit.withMax(NONE)).seeking(new MinCvar(), result));
  }

  /**
   * A match as a variant of the user's problem. It cannot be posed afresh, because a scan knows
   * criteria by position, and a utility adds a limit against ruin.
   */
  static CanonicalProblem variant(CanonicalProblem original, ResolvedProblem match) {
    CanonicalProblem own = CanonicalProblem.of(match);
    return original
        .withoutUtility()
        .feasibility()
        .reporting()
        .with(original.capital(), own.cost(own.capital()))
        .with(original.turnover(), own.cost(own.turnover()))
        .with(original.expectedResult(), own.cost(own.expectedResult()));
  }
}
