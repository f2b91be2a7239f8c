package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Tolerances;
import java.util.Arrays;

/**
 * How far one step may go. A small sample can promise gains without end, so each exposure is kept
 * within a multiple of its unit. The region steers the search only: no proof depends on it.
 *
 * <p>The units follow the start of the step, so a step that was misled must not become the next
 * start. Otherwise the mix would grow from step to step. A hedge, which no figure sees, would stay
 * at that size, and its rounding would drown every figure.
 *
 * @param radius that multiple
 * @param stepsOnBoundary how many steps in a row the region has held back
 */
record TrustRegion(double radius, int stepsOnBoundary) {
  private static final double FIRST_RADIUS = 10;
  private static final double GROWTH = 10;
  private static final double WIDEST_RADIUS = 1e6;

  /** One step on the boundary is common after a poor start. Two in a row suggest a ray. */
  private static final int STEPS_THAT_SUGGEST_A_RAY = 2;

  /** A mix whose CVaR is this many times its limit shows that the last model misled the step. */
  private static final double OVERSHOOT = 3;

  static final TrustRegion FIRST = new TrustRegion(FIRST_RADIUS, 0);

  /** The region around a start, within the bounds. */
  Box around(CanonicalProblem problem, ModelEvaluation start) {
    double[] units = Scaling.exposureUnits(problem, start.model().statistics(), start.exposures());
    Box bounds = problem.bounds();
    return new Box(
        bounds.clamp(Arrays.stream(units).map(unit -> -radius * unit).toArray()),
        bounds.clamp(Arrays.stream(units).map(unit -> radius * unit).toArray()));
  }

  /**
   * Whether a step to the boundary was misled: the next scan's model, which is exact there, finds
   * less than half of the objective that the step was promised.
   */
  static boolean misled(CanonicalProblem problem, SubproblemSolution step, ModelEvaluation actual) {
    double shortfall = problem.totalCost(actual.figures()) - step.value();
    return step.onBoundary() && !problem.perCapital() && shortfall > Math.abs(step.value()) / 2;
  }

  /** The same mix, unless it is far over a limit. It is then shrunk to fit. */
  static ModelEvaluation withinLimits(CanonicalProblem problem, ModelEvaluation last) {
    Tolerances tolerances = new Tolerances(problem, last.model().statistics());
    double overshoot = 1;
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      double max = problem.cost(tail).max();
      if (last.figures()[tail] > max) {
        overshoot =
            Math.max(
                overshoot,
                1 + (last.figures()[tail] - max) / tolerances.scale(tail, max, last.exposures()));
      }
    }
    if (overshoot < OVERSHOOT || Double.isInfinite(overshoot)) {
      return last;
    }
    double factor = 1 / overshoot;
    double[] shrunk = Arrays.stream(last.exposures()).map(exposure -> factor * exposure).toArray();
    return last.at(problem, problem.bounds().clamp(shrunk));
  }

  /**
   * The region for the step after this one.
   *
   * @param retreated whether this step started short of the last one, which is no reason to widen
   */
  TrustRegion after(SubproblemSolution step, boolean retreated) {
    if (!step.onBoundary()) {
      return FIRST;
    }
    boolean widens = !retreated || step.conflict();
    return new TrustRegion(
        widens ? Math.min(radius * GROWTH, WIDEST_RADIUS) : radius,
        step.conflict() ? 0 : stepsOnBoundary + 1);
  }

  boolean suggestsRay() {
    return stepsOnBoundary >= STEPS_THAT_SUGGEST_A_RAY;
  }

  /** The same region, once the question of a ray has been asked. */
  TrustRegion asked() {
    return new TrustRegion(radius, 0);
  }
}
