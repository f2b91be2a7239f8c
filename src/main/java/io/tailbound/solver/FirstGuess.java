package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.scan.Anchor;
import java.util.Arrays;

/** A plausible mix to start from. The empty book is a poor one, since it ties every scenario. */
final class FirstGuess {
  /** The guess is enlarged at most this many times to reach its limits. */
  private static final double MOST_GROWTH = 1e3;

  private FirstGuess() {}

  /**
   * The mix that the model was scanned at; or else the book in force; or else an even spread of
   * risk, at the size that its limits allow.
   */
  static double[] of(CanonicalProblem problem, LocalModel model) {
    Anchor anchor = model.sums().anchor();
    if (anchor != null) {
      return scaled(problem, anchor.exposures(), 1);
    }
    if (model.statistics().size(problem.current(), problem.allLines()) > 0) {
      return scaled(problem, problem.current(), 1);
    }
    double[] units = Scaling.exposureUnits(problem, model.statistics(), problem.current());
    double[] small = scaled(problem, units, 0.4 / Math.sqrt(units.length));
    double[] figures = ModelEvaluation.of(problem, model, Weighting.ESTIMATE, small).figures();
    double factor = Double.POSITIVE_INFINITY;
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      double max = problem.cost(tail).max();
      factor = figures[tail] > 0 && max > 0 ? Math.min(factor, max / figures[tail]) : factor;
    }
    boolean sized = Double.isFinite(factor) && problem.utilityLoss().isEmpty();
    return sized ? scaled(problem, small, Math.min(factor, MOST_GROWTH)) : small;
  }

  private static double[] scaled(CanonicalProblem problem, double[] mix, double factor) {
    return problem.bounds().clamp(Arrays.stream(mix).map(exposure -> factor * exposure).toArray());
  }
}
