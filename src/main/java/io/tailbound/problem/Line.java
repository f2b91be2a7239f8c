package io.tailbound.problem;

import java.io.Serializable;

/**
 * A business line and the exposures allowed on it.
 *
 * @param min the least exposure; may be negative infinity
 * @param max the greatest exposure; may be infinity
 * @param premium per unit of exposure, net of expenses
 * @param current the exposure in force; 0 where none is given
 */
public record Line(String name, double min, double max, double premium, double current)
    implements Serializable {
  public Line {
    Check.range(name, min, max);
    Check.that(Double.isFinite(premium), "premium must be finite", premium);
    Check.that(Double.isFinite(current), "current must be finite", current);
  }
}
