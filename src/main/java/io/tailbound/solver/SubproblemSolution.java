package io.tailbound.solver;

import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The solution of a survey's model: a mix to measure next, and multipliers.
 *
 * @param value the model's objective; for a conflict, the least total breach in scaled units
 * @param bound on that, from the multipliers; negative infinity if they prove nothing for the table
 * @param conflict whether the model allows no mix
 * @param fenced whether the mix would have gone farther in one step than it may
 * @param multipliers for each rule, the rise in the objective per unit of its figure
 * @param sideMultipliers the part of that which its sides cause
 * @param slopes for each line, the rise in the objective per unit of exposure forced on it
 * @param unit the size of the objective's terms
 */
public record SubproblemSolution(
    double[] exposures,
    double value,
    double bound,
    boolean conflict,
    boolean fenced,
    double[] multipliers,
    double[] sideMultipliers,
    double[] slopes,
    double unit) {

  /**
   * A plan whose mix has no return on capital, so no value. The bound is on the costs less the
   * expected result, and is kept only where that is what was minimised.
   */
  SubproblemSolution withoutRatio(boolean keepBound) {
    double kept = keepBound ? bound : Double.NEGATIVE_INFINITY;
    return new SubproblemSolution(
        exposures, Double.NaN, kept, false, fenced, multipliers, sideMultipliers, slopes, unit);
  }

  /** As a start for another goal, in which the rules have other prices. */
  SubproblemSolution withoutMultipliers() {
    double[] none = new double[multipliers.length];
    return new SubproblemSolution(
        exposures, value, bound, conflict, fenced, none, none, slopes, unit);
  }

  /**
   * Turns a plan for costs + price * capital into one for costs over capital. Until the price has
   * converged, a smaller book may do far better, so nothing is proven.
   */
  SubproblemSolution perCapital(double price, double capital, boolean converged) {
    UnaryOperator<double[]> divide =
        all -> Arrays.stream(all).map(each -> each / capital).toArray();
    return new SubproblemSolution(
        exposures,
        value / capital - price,
        converged ? bound / capital - price : Double.NEGATIVE_INFINITY,
        conflict,
        fenced,
        divide.apply(multipliers),
        divide.apply(sideMultipliers),
        divide.apply(slopes),
        0);
  }
}
