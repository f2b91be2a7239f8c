package io.tailbound.solver;

import io.tailbound.ascent.SmoothFunction;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.problem.Utility;

/**
 * A utility in other units, continued as a parabola where it would overflow or be undefined, so
 * that the ascent may pass through such points.
 */
record SoftUtility(Utility utility, double floor, double lossUnit)
    implements Utility, SmoothFunction {
  /**
   * The steepest slope that is used. It leaves room to sum and square before a double overflows.
   */
  static final double STEEPEST = 1e140;

  static SoftUtility of(Utility utility) {
    return new SoftUtility(utility, floor(utility, STEEPEST), 1);
  }

  SoftUtility scaled(double newLossUnit) {
    return new SoftUtility(utility, floor, newLossUnit);
  }

  /** The least result that is safe from ruin, and at which the loss is no steeper than this. */
  static double floor(Utility utility, double steepest) {
    double safe = utility.ruin() + MeanUtilityLoss.RUIN_MARGIN / 2 * Math.abs(utility.ruin());
    double low = Double.isFinite(safe) ? safe : -1e150;
    if (-utility.slope(low) <= steepest) {
      return low;
    }
    double high = 1e150;
    // Bisection on asinh(result), which is about its logarithm, soon reaches any scale of money.
    for (int step = 0; step < 200; step++) {
      double middle = Math.sinh((asinh(low) + asinh(high)) / 2);
      if (middle > low && middle < high) {
        if (-utility.slope(middle) <= steepest) {
          high = middle;
        } else {
          low = middle;
        }
      }
    }
    return high;
  }

  private static double asinh(double value) {
    double size = Math.abs(value);
    return Math.copySign(Math.log1p(size + size * size / (1 + Math.hypot(size, 1))), value);
  }

  @Override
  public double loss(double result) {
    if (result >= floor) {
      return utility.loss(result) / lossUnit;
    }
    double below = result - floor;
    double meanSlope = utility.slope(floor) + below * utility.curvature(floor) / 2;
    return (utility.loss(floor) + below * meanSlope) / lossUnit;
  }

  @Override
  public double slope(double result) {
    double slope =
        result >= floor
            ? utility.slope(result)
            : utility.slope(floor) + (result - floor) * utility.curvature(floor);
    return slope / lossUnit;
  }

  @Override
  public double curvature(double result) {
    return utility.curvature(Math.max(result, floor)) / lossUnit;
  }
}
