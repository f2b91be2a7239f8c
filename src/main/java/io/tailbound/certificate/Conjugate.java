package io.tailbound.certificate;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.Figure;

/** The convex conjugate of a bounded cost g: g*(y) is the greatest y v - g(v) within its sides. */
final class Conjugate {
  /** Stands for an infinite side. No figure comes near it, and its square is still finite. */
  private static final double FAR = 1e150;

  private Conjugate() {}

  /**
   * The nearest multiplier at which the conjugate is finite, or NaN if that is further than
   * rounding. Towards a missing side, the multiplier may not pass the cost's final slope.
   */
  static double intoDomain(BoundedCost cost, double multiplier) {
    double least = Double.isFinite(cost.min()) ? Double.NEGATIVE_INFINITY : cost.price();
    double most = Double.isFinite(cost.max()) ? Double.POSITIVE_INFINITY : cost.slopeAbove(FAR);
    double nearest = Math.max(least, Math.min(most, multiplier));
    double rounding = Tolerances.ROUNDING * Math.abs(multiplier);
    return Math.abs(nearest - multiplier) <= rounding ? nearest : Double.NaN;
  }

  /** The greatest y v - g(v) is at the first v where the slope of g reaches y. */
  static Figure.Computed of(BoundedCost cost, double multiplier) {
    double low = Math.max(cost.min(), -FAR);
    double high = cost.slopeAbove(low) >= multiplier ? low : Math.min(cost.max(), FAR);
    // Without tiers the slope is constant, so v is at a side. With them, bisection finds it.
    double middle = (low + high) / 2;
    while (!cost.tiers().isEmpty() && middle > low && middle < high) {
      if (cost.slopeAbove(middle) >= multiplier) {
        high = middle;
      } else {
        low = middle;
      }
      middle = (low + high) / 2;
    }
    double linear = (multiplier - cost.price()) * high;
    double tiers = cost.withPrice(0).at(high);
    return new Figure.Computed(linear - tiers, Math.abs(linear) + tiers, 0);
  }
}
