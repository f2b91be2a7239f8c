package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;

/**
 * One figure of a mix, with the sides that hold it and the price that the objective puts on it.
 *
 * @param coefficients one for each line in a constraint; else empty
 */
public record Criterion(String name, Kind kind, double[] coefficients, BoundedCost tariff) {

  /** Which figure. */
  public enum Kind {
    /** The CVaR of the goal's tail in the same position. */
    LIMIT,
    CONSTRAINT,
    TURNOVER,
    /** The expected result. */
    RESULT
  }

  public Criterion with(BoundedCost newTariff) {
    return new Criterion(name, kind, coefficients, newTariff);
  }
}
