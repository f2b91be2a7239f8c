package io.tailbound.solver;

import io.tailbound.certificate.Multipliers;

/**
 * The solution of a problem on a local model: a mix to evaluate next, and multipliers. The
 * certificate decides what they prove.
 *
 * @param value the model's objective; NaN for a conflict, or for a return on no capital
 * @param conflict whether the model allows no mix. The multipliers are then those of the least
 *     total breach
 * @param onBoundary whether the trust region held the mix back
 * @param sideMultipliers the part of each multiplier that its criterion's sides cause
 */
record SubproblemSolution(
    double[] exposures,
    double value,
    boolean conflict,
    boolean onBoundary,
    Multipliers multipliers,
    double[] sideMultipliers) {

  /** Restates a solution for costs + price * capital as one for costs over capital. */
  SubproblemSolution perCapital(double ratio, double price) {
    Multipliers priced = new Multipliers(multipliers.values(), multipliers.duals(), price);
    return new SubproblemSolution(exposures, ratio, conflict, onBoundary, priced, sideMultipliers);
  }
}
