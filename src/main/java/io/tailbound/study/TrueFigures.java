package io.tailbound.study;

import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.ObjectiveKind;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.problem.Turnover;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;

/**
 * The figures of one mix under the population. Those that were not measured are NaN.
 *
 * @param utilityLoss the mean loss of the objective's utility, if it has one
 * @param valuesAtRisk one for each limit
 * @param cvars one for each limit
 */
record TrueFigures(
    ResolvedProblem problem,
    double[] exposures,
    double expectedResult,
    double utilityLoss,
    double[] valuesAtRisk,
    double[] cvars) {

  static double[] exposuresOf(Mix mix) {
    return mix.lines().stream().mapToDouble(LineFigures::exposure).toArray();
  }

  /** The figure that the max of the limit at this position caps. */
  double capped(int limit) {
    boolean onVar = problem.limits().get(limit).measure() == RiskMeasure.VAR;
    return onVar ? valuesAtRisk[limit] : cvars[limit];
  }

  /** The formula of {@link ObjectiveKind}. It needs the capital only if some term has it. */
  double objective() {
    ObjectiveKind kind = problem.objective().kind();
    double capital = cvars[problem.objective().limit()];
    double sum = turnoverCost() - kind.resultWeight() * expectedResult;
    for (CapitalCost tier : problem.objective().costOfCapital()) {
      sum += Double.isNaN(capital) ? Double.NaN : tier.at(capital);
    }
    sum += kind.capitalWeight() == 0 ? 0 : kind.capitalWeight() * capital;
    sum += kind.utility() == null ? 0 : utilityLoss;
    if (kind.dividesByCapital()) {
      return capital > 0 ? sum / capital : Double.NaN;
    }
    return sum;
  }

  private double turnoverCost() {
    Turnover turnover = problem.turnover();
    double cost = 0;
    for (int line = 0; turnover != null && line < exposures.length; line++) {
      cost += turnover.cost() * Math.abs(exposures[line] - problem.lines().get(line).current());
    }
    return cost;
  }
}
