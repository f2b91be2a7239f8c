package io.tailbound.analysis;

import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A mix's figures straight from their definitions, by sorting. It shares no code with the solver.
 */
record Definitions(ResolvedProblem problem, Tables.Data data) {

  /** With the share of the tail that each scenario has. */
  record TailFigures(double valueAtRisk, double cvar, double[] gradient) {}

  double[] results(double[] exposures) {
    double[] results = new double[data.rows()];
    for (int line = 0; line < exposures.length; line++) {
      for (int row = 0; row < results.length; row++) {
        results[row] += exposures[line] * data.columns()[line][row];
      }
    }
    return results;
  }

  double expectedResult(double[] exposures) {
    double[] mean = data.mean();
    return IntStream.range(0, mean.length).mapToDouble(line -> mean[line] * exposures[line]).sum();
  }

  TailFigures tail(Limit limit, double[] exposures) {
    double[] own = new double[exposures.length];
    limit.lines().forEach(line -> own[line] = exposures[line]);
    double[] results = results(own);
    double[] shares = data.shares();
    double[] mean = data.mean();
    List<Integer> worstFirst =
        IntStream.range(0, results.length)
            .filter(row -> shares[row] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> results[row]))
            .toList();
    double[] gradient = new double[exposures.length];
    double left = 1 - limit.alpha();
    double valueAtRisk = 0;
    for (int row : worstFirst) {
      double taken = Math.max(0, Math.min(left, shares[row])) / (1 - limit.alpha());
      limit.lines().forEach(line -> gradient[line] -= taken * data.columns()[line][row]);
      valueAtRisk = -results[row];
      left -= shares[row];
      if (left < -1e-12) {
        break;
      }
    }
    if (limit.aboveMean()) {
      valueAtRisk += expectedResult(own);
      limit.lines().forEach(line -> gradient[line] += mean[line]);
    }
    double cvar =
        IntStream.range(0, own.length).mapToDouble(line -> gradient[line] * own[line]).sum();
    return new TailFigures(valueAtRisk, cvar, gradient);
  }

  double capital(double[] exposures) {
    return tail(problem.limits().get(problem.objective().limit()), exposures).cvar();
  }

  double turnover(double[] exposures) {
    return IntStream.range(0, exposures.length)
        .mapToDouble(line -> Math.abs(exposures[line] - problem.lines().get(line).current()))
        .sum();
  }

  double value(double[] exposures) {
    Objective objective = problem.objective();
    double capital = capital(exposures);
    double costs = problem.turnover() == null ? 0 : problem.turnover().cost() * turnover(exposures);
    for (CapitalCost tier : objective.costOfCapital()) {
      costs += tier.rate() * Math.pow(Math.max(capital - tier.above(), 0), tier.exponent());
    }
    return switch (objective.kind().word()) {
      case "max-result" -> costs - expectedResult(exposures);
      case "min-cvar" -> costs + capital;
      case "max-rorac" -> (costs - expectedResult(exposures)) / capital;
      case "max-utility" -> costs + utilityLoss(exposures);
      default -> throw new AssertionError("No definition of " + objective.kind());
    };
  }

  double utilityLoss(double[] exposures) {
    double[] results = results(exposures);
    double[] shares = data.shares();
    return IntStream.range(0, results.length)
        .filter(row -> shares[row] > 0)
        .mapToDouble(row -> shares[row] * problem.objective().utility().loss(results[row]))
        .sum();
  }

  static double[] exposures(Mix mix) {
    return mix.lines().stream().mapToDouble(LineFigures::exposure).toArray();
  }
}
