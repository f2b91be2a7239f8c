package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.Tolerances;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Line;
import io.tailbound.solver.LocalModel;
import java.util.Arrays;
import java.util.List;

/**
 * A problem and its rules, with what the scans have shown of the table.
 *
 * @param problem never one of a return on capital
 * @param model that of the latest scan
 * @param start the mix around which the model is best
 * @param seen the mixes measured so far, whose tangents hold on every model
 * @param units each line's typical exposure
 */
record Question(
    CanonicalProblem problem,
    NonconvexRules rules,
    LocalModel model,
    double[] start,
    List<Seen> seen,
    double[] units) {

  /** The simplex needs finite bounds. No line goes beyond about this many of its units. */
  private static final double FURTHEST = 1e3;

  /** A mix, with the slopes of each limit's CVaR there, or none. */
  record Seen(double[] mix, double[][] slopes) {}

  /** Each line's least and greatest allowed exposure, made finite. */
  Box range() {
    double[] min = new double[units.length];
    double[] max = new double[units.length];
    for (int position = 0; position < units.length; position++) {
      Line line = rules.lines().get(position);
      double far = FURTHEST * Math.max(units[position], Math.max(line.step(), line.minLine()));
      far += Math.abs(line.current()) + Math.abs(problem.bounds().clamp(position, 0));
      min[position] = line.atLeast(-far);
      max[position] = line.atMost(far);
    }
    return new Box(min, max);
  }

  /** How far a criterion's figure may lie beyond each of these sides. */
  double tolerance(Tolerances tolerances, int criterion, double... sides) {
    return Arrays.stream(sides)
        .filter(Double::isFinite)
        .map(side -> tolerances.side(criterion, side, start))
        .min()
        .orElse(0);
  }

  /** Branching on scenarios proves something only if the model has every one. */
  boolean seesEveryScenario() {
    return rules.varLimits().allMatch(tail -> model.sums().tail(tail).isWhole());
  }

  /** The lines that have gone half way to a bound that only stands for an infinite one. */
  int[] linesFarOut(double[] mix) {
    Box range = range();
    Box bounds = problem.bounds();
    return Kernels.where(
        mix.length,
        j ->
            (Double.isInfinite(bounds.max()[j]) && mix[j] > range.max()[j] / 2)
                || (Double.isInfinite(bounds.min()[j]) && mix[j] < range.min()[j] / 2));
  }

  /** The same question, with a tangent at one more mix to start from. */
  Question from(double[] mix) {
    return new Question(problem, rules, model, mix, seen, units);
  }

  Question with(CanonicalProblem otherProblem, NonconvexRules otherRules) {
    return new Question(otherProblem, otherRules, model, start, seen, units);
  }
}
