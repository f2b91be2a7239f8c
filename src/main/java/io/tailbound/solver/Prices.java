package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Dual;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * The multipliers of a proven optimum, in units of the objective.
 *
 * @param multipliers for each criterion, the rise in the objective per unit of its figure
 * @param sideMultipliers the part of that which its sides cause
 * @param reducedCosts for each line, the rise in the objective per unit of exposure forced on it
 */
public record Prices(double[] multipliers, double[] sideMultipliers, double[] reducedCosts) {

  static Prices of(ExactEvaluation best, SubproblemSolution solution, Dual dual) {
    CanonicalProblem problem = best.problem();
    double[] reducedCosts = dual.reducedCosts();
    double turnover = solution.multipliers().values()[problem.turnover()];
    double[] shares = solution.multipliers().duals()[problem.turnover()];
    for (int line = 0; line < shares.length; line++) {
      double exposure = best.exposures()[line];
      if (exposure == problem.current()[line] && exposure == problem.bounds().min()[line]) {
        // The line sits on the turnover's kink as well as on its min. It can only rise, which
        // adds to the turnover in full, and not at the slope that the ascent chose for the kink.
        reducedCosts[line] += 2 * (1 - shares[line]) * turnover;
      }
    }
    double unit = problem.perCapital() ? best.capital() : 1;
    UnaryOperator<double[]> inUnits = all -> Arrays.stream(all).map(each -> each / unit).toArray();
    return new Prices(
        inUnits.apply(solution.multipliers().values()),
        inUnits.apply(solution.sideMultipliers()),
        inUnits.apply(reducedCosts));
  }
}
