package io.tailbound.simplex;

import io.tailbound.linalg.Kernels;
import java.util.List;

/**
 * What a multiplier y for each row proves, however it was found: costs . x is at least y . s plus
 * (costs - y A) . x, with each slack and column on its cheaper bound. So a fault or rounding in the
 * simplex can weaken the bound, but cannot make it wrong (Neumaier and Shcherbina, 2004).
 *
 * @param value infinite if no point is allowed
 * @param slopes each column's reduced cost
 */
public record DualBound(double value, double[] slopes) {
  /** The rounding of the bound, as a share of the total size of its terms. */
  private static final double ROUNDING = 1e-14;

  static DualBound of(
      double[] costs, List<Row> rows, double[] multipliers, double[] min, double[] max) {
    double[] slopes = costs.clone();
    double value = 0;
    double terms = 0;
    for (Row row : rows) {
      double multiplier = multipliers[row.index];
      double side = multiplier > 0 ? row.min : row.max;
      if (multiplier != 0 && Double.isFinite(side)) {
        Kernels.addScaled(-multiplier, row.coefficients, slopes, slopes.length);
        value += multiplier * side;
        terms += Math.abs(multiplier) * (Math.abs(side) + 1);
      }
    }
    for (int column = 0; column < slopes.length; column++) {
      double term = slopes[column] * (slopes[column] > 0 ? min[column] : max[column]);
      value += term;
      terms += Math.abs(term);
    }
    return new DualBound(value - ROUNDING * terms, slopes);
  }

  /** With no costs, a bound above 0 shows that no point is allowed (Farkas's lemma). */
  DualBound asConflict() {
    return new DualBound(value > 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY, slopes);
  }
}
