package io.tailbound.solver;

import java.util.Arrays;

/** A plausible mix to start from. The empty book would tie every scenario. */
final class FirstGuess {
  private static final double MOST_GROWTH = 1e3;

  private FirstGuess() {}

  /** The book in force; or else an even spread of risk, at the size that its limits allow. */
  static double[] of(CanonicalProblem goal, LocalModel survey) {
    if (survey.totals().size(goal.current(), goal.allLines()) > 0) {
      return scaled(goal, goal.current(), 1);
    }
    double[] units = Scaling.exposureUnits(goal, survey.totals(), goal.current());
    double[] small = scaled(goal, units, 0.4 / Math.sqrt(units.length));
    double[] figures = ModelEvaluation.of(goal, survey, false, small).figures();
    double factor = Double.POSITIVE_INFINITY;
    for (int tail = 0; tail < goal.tails().size(); tail++) {
      double max = goal.tariff(tail).max();
      factor = figures[tail] > 0 && max > 0 ? Math.min(factor, max / figures[tail]) : factor;
    }
    boolean sized = Double.isFinite(factor) && goal.utility() == null;
    return sized ? scaled(goal, small, Math.min(factor, MOST_GROWTH)) : small;
  }

  private static double[] scaled(CanonicalProblem goal, double[] mix, double factor) {
    return Arrays.stream(goal.allLines())
        .mapToDouble(line -> goal.bounds().clamp(line, factor * mix[line]))
        .toArray();
  }
}
