package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;

/**
 * Holds a weighted sum of the exposures between min and max, either of which may be infinite.
 *
 * @param coefficients one for each line
 * @param counts whether each exposure that is not 0 enters the sum as 1. The coefficients are then
 *     at least 0, and there is no min
 */
public record Constraint(
    String name, List<Double> coefficients, double min, double max, boolean counts)
    implements Serializable {
  public Constraint {
    Check.range(name, min, max);
    coefficients.forEach(c -> Check.that(Double.isFinite(c), "coefficients must be finite", c));
    if (counts) {
      Check.that(min == Double.NEGATIVE_INFINITY, "a count has no min", min);
      coefficients.forEach(c -> Check.that(c >= 0, "a count's coefficients must be at least 0", c));
    }
    coefficients = List.copyOf(coefficients);
  }

  /** A constraint on the weighted sum of the exposures themselves. */
  public Constraint(String name, List<Double> coefficients, double min, double max) {
    this(name, coefficients, min, max, false);
  }
}
