package io.tailbound.canonical;

import io.tailbound.input.InputException;
import io.tailbound.problem.Utility;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;

/**
 * Checks that a utility's three methods describe one convex function. The proof of optimality rests
 * on that, and a user may have written the utility.
 *
 * <p>Over a short step, the finite difference of a function equals the mean of its derivative,
 * which two-point Gauss-Legendre quadrature gives to fourth order.
 */
public final class UtilityCheck {
  /** The results are checked at this many evenly spaced ranks, with both extremes among them. */
  private static final int POINTS = 65;

  /**
   * The steps that are tried, as shares of the range of the results. A long one fails where the
   * curvature jumps, and a short one where the user's formula cancels, so any one may agree.
   */
  private static final double[] STEPS = {1e-2, 1e-4, 1e-6, 1e-8};

  /** The relative difference that is allowed. It would move an optimum's value by its square. */
  private static final double AGREEMENT = 1e-5;

  /** The relative rounding error that is allowed in each value that a method returns. */
  private static final double ROUNDING = 1e-14;

  /** The nodes of the quadrature lie this share of the step to each side of its middle. */
  private static final double NODE = 0.5 / Math.sqrt(3);

  /** Beyond this size a utility is about to overflow, and below its inverse to underflow. */
  private static final double EXTREME = 1e150;

  private UtilityCheck() {}

  /**
   * Checks the utility across these results.
   *
   * @throws InputException naming the method that disagrees
   */
  public static void check(Utility utility, double[] results) {
    double[] sorted = Arrays.stream(results).filter(r -> r > utility.ruin()).sorted().toArray();
    double range = sorted.length == 0 ? 0 : sorted[sorted.length - 1] - sorted[0];
    double lastSlope = Double.NEGATIVE_INFINITY;
    for (int point = 0; range > 0 && point < POINTS; point++) {
      double at = sorted[(int) ((sorted.length - 1L) * point / (POINTS - 1))];
      double slope = utility.slope(at);
      if (Math.abs(slope) > EXTREME) {
        continue;
      }
      double scale = Math.min(range, at - utility.ruin());
      compare("slope", utility::slope, "loss", utility::loss, at, scale);
      if (slope < lastSlope - AGREEMENT * Math.abs(lastSlope)) {
        throw notConvex("slope() falls from " + lastSlope + " to " + slope, at);
      }
      compare("curvature", utility::curvature, "slope", utility::slope, at, scale);
      if (utility.curvature(at) < 0) {
        throw notConvex("curvature() is " + utility.curvature(at), at);
      }
      lastSlope = slope;
    }
  }

  private static void compare(
      String derivativeName,
      DoubleUnaryOperator derivative,
      String name,
      DoubleUnaryOperator function,
      double at,
      double scale) {
    double from = function.applyAsDouble(at);
    double shown = Double.NaN;
    for (double share : STEPS) {
      double step = (at + share * scale) - at;
      double to = function.applyAsDouble(at + step);
      double difference = (to - from) / step;
      double mean =
          (derivative.applyAsDouble(at + (0.5 - NODE) * step)
                  + derivative.applyAsDouble(at + (0.5 + NODE) * step))
              / 2;
      double rounding = ROUNDING * (Math.abs(from) + Math.abs(to) + Math.abs(mean * at)) / step;
      if (step == 0
          || Math.abs(difference - mean) <= AGREEMENT * Math.abs(mean) + rounding + 1 / EXTREME) {
        return;
      }
      shown = share >= 1e-6 ? difference : shown;
    }
    throw new InputException(
        String.format(
            Locale.ROOT,
            "The utility's %s() disagrees with its %s(): at a result of %.6g it returns %.6g, but"
                + " %2$s() changes by %.6g per unit there. %1$s() must be the derivative of %2$s().",
            derivativeName,
            name,
            at,
            derivative.applyAsDouble(at),
            shown));
  }

  private static InputException notConvex(String finding, double at) {
    return new InputException(
        String.format(
            Locale.ROOT,
            "The utility's loss() is not convex: %s at a result of %.6g. No optimum can be proven"
                + " for it. The loss is the utility with its sign turned, so check that sign.",
            finding,
            at));
  }
}
