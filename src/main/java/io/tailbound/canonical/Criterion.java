package io.tailbound.canonical;

import io.tailbound.ascent.BoundedCost;

/**
 * One figure of a mix, with the sides that hold it and its cost in the objective. A limit, a
 * constraint and a term of the objective are all criteria.
 */
public record Criterion(String name, Figure figure, BoundedCost cost) {
  public Criterion with(BoundedCost newCost) {
    return new Criterion(name, figure, newCost);
  }
}
