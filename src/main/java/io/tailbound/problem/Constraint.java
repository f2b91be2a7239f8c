package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;

/**
 * Holds a weighted sum of the exposures between min and max, either of which may be infinite.
 *
 * @param coefficients one for each line
 */
public record Constraint(String name, List<Double> coefficients, double min, double max)
    implements Serializable {
  public Constraint {
    Check.range(name, min, max);
    coefficients.forEach(c -> Check.that(Double.isFinite(c), "coefficients must be finite", c));
    coefficients = List.copyOf(coefficients);
  }
}
