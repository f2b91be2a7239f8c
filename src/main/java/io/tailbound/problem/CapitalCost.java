package io.tailbound.problem;

import java.io.Serializable;

/** Costs {@code rate * max(capital - above, 0)^exponent}. */
public record CapitalCost(double rate, double above, double exponent) implements Serializable {
  public CapitalCost {
    Check.that(rate >= 0 && Double.isFinite(rate), "rate must be finite and at least 0", rate);
    Check.that(Double.isFinite(above), "above must be finite", above);
    Check.that(
        exponent >= 1 && Double.isFinite(exponent),
        "exponent must be finite and at least 1",
        exponent);
  }

  public double at(double capital) {
    return capital > above ? rate * Math.pow(capital - above, exponent) : 0;
  }
}
