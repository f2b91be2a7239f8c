package io.tailbound.problem;

import java.io.Serializable;

/**
 * A cap on, and a cost per unit of, the sum of |exposure - current|.
 *
 * @param max infinity for no cap
 * @param maxChanges the most lines whose exposure may differ from current; infinity for no cap
 */
public record Turnover(double max, double cost, double maxChanges) implements Serializable {
  public Turnover {
    Check.that(max >= 0, "max must be at least 0", max);
    Check.that(cost >= 0 && Double.isFinite(cost), "cost must be finite and at least 0", cost);
    Check.that(maxChanges >= 0, "maxChanges must be at least 0", maxChanges);
  }

  /** Turnover that any number of lines may share. */
  public Turnover(double max, double cost) {
    this(max, cost, Double.POSITIVE_INFINITY);
  }
}
