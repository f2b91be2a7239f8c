package io.tailbound.problem;

import java.io.Serializable;

/**
 * A cap on, and a cost per unit of, the sum of |exposure - current|.
 *
 * @param max infinity for no cap
 */
public record Turnover(double max, double cost) implements Serializable {
  public Turnover {
    Check.that(max >= 0, "max must be at least 0", max);
    Check.that(cost >= 0 && Double.isFinite(cost), "cost must be finite and at least 0", cost);
  }
}
