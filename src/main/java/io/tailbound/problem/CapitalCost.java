package io.tailbound.problem;

import java.io.Serializable;

/** Costs {@code rate * max(capital - above, 0)^exponent}. */
public record CapitalCost(double rate, double above, double exponent) implements Serializable {
  public double at(double capital) {
    return capital > above ? rate * Math.pow(capital - above, exponent) : 0;
  }
}
