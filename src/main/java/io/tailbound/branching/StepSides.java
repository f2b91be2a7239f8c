package io.tailbound.branching;

import io.tailbound.problem.Line;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/**
 * A sum of whole steps is a multiple of their greatest common divisor, so a constraint's sides can
 * be rounded inwards to one. Branching alone would have to try every combination to learn that.
 */
record StepSides(double min, double max) {
  /** A finer divisor than this share of a side gains nothing. */
  private static final double FINEST = 1e-6;

  /** The sides are first eased by the tolerance that the certificate would allow. */
  static StepSides of(
      double[] weights, List<Line> lines, double min, double max, double tolerance) {
    BigDecimal divisor = BigDecimal.ZERO;
    for (int position = 0; position < weights.length; position++) {
      Line line = lines.get(position);
      if (weights[position] != 0) {
        if (line.step() == 0 && line.min() < line.max()) {
          return new StepSides(min, max);
        }
        BigDecimal weight = BigDecimal.valueOf(weights[position]);
        double only = line.min() < line.max() ? line.current() : line.min();
        for (double amount : new double[] {line.step(), only}) {
          divisor = gcd(divisor, weight.multiply(BigDecimal.valueOf(amount)));
        }
      }
    }
    return new StepSides(
        Math.max(min, multiple(min - tolerance, divisor, RoundingMode.CEILING)),
        Math.min(max, multiple(max + tolerance, divisor, RoundingMode.FLOOR)));
  }

  private static BigDecimal gcd(BigDecimal a, BigDecimal b) {
    int scale = Math.max(a.scale(), b.scale());
    return new BigDecimal(
        a.setScale(scale).unscaledValue().gcd(b.setScale(scale).unscaledValue()), scale);
  }

  private static double multiple(double side, BigDecimal divisor, RoundingMode mode) {
    return divisor.doubleValue() > FINEST * Math.abs(side)
        ? BigDecimal.valueOf(side).divide(divisor, 0, mode).multiply(divisor).doubleValue()
        : side;
  }
}
