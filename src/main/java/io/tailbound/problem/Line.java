package io.tailbound.problem;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * A business line and the exposures allowed on it. An allowed exposure lies within min and max. It
 * is also 0, or the current one, or a whole multiple of the step whose size is at least minLine.
 *
 * @param min the least exposure; may be negative infinity
 * @param max the greatest exposure; may be infinity
 * @param premium per unit of exposure, net of expenses
 * @param current the exposure in force; 0 where none is given
 * @param step 0 for none
 * @param minLine the least absolute exposure other than 0; 0 for none
 */
public record Line(
    String name,
    double min,
    double max,
    double premium,
    double current,
    double step,
    double minLine)
    implements Serializable {
  /** Relative. It forgives the rounding in an exposure that was computed, such as 7 * 0.005. */
  private static final double ROUNDING = 1e-12;

  /** From this many steps on, the doubles lie about as far apart as the multiples do. */
  private static final double MOST_STEPS = 0x1p52;

  public Line {
    Check.range(name, min, max);
    Check.that(Double.isFinite(premium), "premium must be finite", premium);
    Check.that(Double.isFinite(current), "current must be finite", current);
    Check.that(step >= 0 && Double.isFinite(step), "step must be finite and at least 0", step);
    Check.that(
        minLine >= 0 && Double.isFinite(minLine), "minLine must be finite and at least 0", minLine);
  }

  /** A line that may have any exposure from min to max. */
  public Line(String name, double min, double max, double premium, double current) {
    this(name, min, max, premium, current, 0, 0);
  }

  /** Whether it has a step or a minimum line. */
  public boolean hasWholeNumbers() {
    return step > 0 || minLine > 0;
  }

  /** The least allowed exposure that is not below this one, or infinity if there is none. */
  public double atLeast(double exposure) {
    return firstAllowed(Math.max(exposure, min), max, current) + 0.0;
  }

  /** The greatest allowed exposure that is not above this one, or -infinity if there is none. */
  public double atMost(double exposure) {
    return 0.0 - firstAllowed(-Math.min(exposure, max), -min, -current);
  }

  /** Whether an exposure is an allowed one, but for rounding. */
  public boolean allows(double exposure) {
    double slack = ROUNDING * Math.abs(exposure);
    return atLeast(exposure - slack) <= exposure + slack;
  }

  /** The step and the minimum line are symmetric about 0, so this serves both directions. */
  private double firstAllowed(double from, double to, double inForce) {
    double first = multipleFrom(from > 0 ? Math.max(from, minLine) : from);
    if (from <= 0 && first > -minLine) {
      first = 0;
    }
    if (from <= inForce && inForce < first) {
      first = inForce;
    }
    return first <= to ? first : Double.POSITIVE_INFINITY;
  }

  /** The multiples are taken in decimals, so that seven steps of 0.005 are exactly 0.035. */
  private double multipleFrom(double from) {
    if (step == 0 || !(Math.abs(from / step) < MOST_STEPS)) {
      return from;
    }
    BigDecimal unit = BigDecimal.valueOf(step);
    for (long steps = (long) Math.ceil(from / step) - 1; ; steps++) {
      double multiple = unit.multiply(BigDecimal.valueOf(steps)).doubleValue();
      if (multiple >= from) {
        return multiple;
      }
    }
  }
}
