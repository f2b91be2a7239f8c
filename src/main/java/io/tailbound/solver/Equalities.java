package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.WeightedSum;
import io.tailbound.linalg.Kernels;

/**
 * Puts a mix exactly on its equality constraints. The ascent meets them to about 1e-12 of the
 * book's size, which is not enough where long and short positions far larger than the side cancel.
 * An inequality can be aimed inside of, but an equality has no inside.
 */
final class Equalities {
  /** Only a miss below this share of a sum's terms is mended. A larger one is not rounding. */
  private static final double ASCENT_ERROR = 1e-10;

  /**
   * Each sweep meets every equality in turn (Kaczmarz's method). One is enough for one equality.
   */
  private static final int SWEEPS = 20;

  private Equalities() {}

  /** The nearest such mix, moving each line that is off its bounds in proportion to its size. */
  static double[] meet(CanonicalProblem problem, double[] exposures) {
    int[] equalities =
        problem
            .positionsOf(WeightedSum.class)
            .filter(c -> problem.cost(c).min() == problem.cost(c).max())
            .toArray();
    double[] mix = exposures.clone();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int equality : equalities) {
        project(
            problem,
            ((WeightedSum) problem.figure(equality)).weights(),
            problem.cost(equality).max(),
            mix);
      }
    }
    return problem.bounds().clamp(mix);
  }

  private static void project(
      CanonicalProblem problem, double[] weights, double side, double[] mix) {
    Box bounds = problem.bounds();
    double[] direction = new double[mix.length];
    double terms = 0;
    for (int line = 0; line < mix.length; line++) {
      double at = mix[line];
      boolean free =
          at > bounds.min()[line] && at < bounds.max()[line] && at != problem.current()[line];
      direction[line] = free ? weights[line] * at * at : 0;
      terms += free ? Math.abs(weights[line] * at) : 0;
    }
    double miss = side - Kernels.dot(weights, mix);
    // A miss far inside the side's tolerance is left, so that the mix stays where the ascent put
    // it.
    if (Math.abs(miss) > 0.1 * ASCENT_ERROR * Math.abs(side)
        && Math.abs(miss) < ASCENT_ERROR * terms) {
      Kernels.addScaled(miss / Kernels.dot(weights, direction), direction, mix, mix.length);
    }
  }
}
