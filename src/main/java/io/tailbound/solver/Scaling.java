package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.problem.Utility;
import io.tailbound.scan.ColumnStatistics;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Units in which the variables, figures and objective are all of order 1 near a mix, whatever the
 * currency and the size of each line.
 *
 * @param exposures the unit of each line's exposure
 * @param figures the unit of each rule's figure
 */
record Scaling(double[] exposures, double[] figures, double objective) {
  /**
   * A tight limit may shrink a line's unit this far. A hedged line can be larger than its limit.
   */
  private static final double LEAST_SHARE = 1e-4;

  private static final double NONE = Double.POSITIVE_INFINITY;

  static Scaling around(CanonicalProblem goal, LocalModel survey, double[] mix) {
    double[] exposures = exposureUnits(goal, survey.totals(), mix);
    double[] figures = new double[goal.rules().size()];
    Arrays.setAll(figures, rule -> figureUnit(goal, survey.totals(), rule, mix, exposures));
    return new Scaling(exposures, figures, objectiveUnit(goal, survey, mix, exposures, figures));
  }

  static double[] exposureUnits(CanonicalProblem goal, ColumnStatistics totals, double[] mix) {
    double book = totals.size(mix, goal.allLines());
    double[] ranges = ranges(goal);
    double[] amounts = amounts(goal);
    double typical = book;
    for (int line = 0; book == 0 && line < mix.length; line++) {
      double amount = Math.min(amounts[line], ranges[line] * totals.magnitude(line));
      typical = Double.isFinite(amount) ? Math.max(typical, amount) : typical;
    }
    typical = typical > 0 ? typical : 1;
    double[] units = new double[mix.length];
    for (int line = 0; line < mix.length; line++) {
      double amount = Math.max(LEAST_SHARE * typical, Math.min(amounts[line], typical));
      units[line] = Math.min(ranges[line], amount / totals.magnitude(line));
    }
    // A line of zeros matters only to the constraints, so it takes the others' unit.
    double largest = Arrays.stream(units).filter(Double::isFinite).max().orElse(1);
    Arrays.setAll(
        units,
        line ->
            Math.max(Math.abs(mix[line]), Double.isFinite(units[line]) ? units[line] : largest));
    return units;
  }

  /** For each line, a size that no allowed exposure exceeds. */
  private static double[] ranges(CanonicalProblem goal) {
    Box bounds = goal.bounds();
    double moves = goal.tariff(goal.turnoverRule()).max();
    double[] ranges = new double[goal.lines()];
    for (int line = 0; line < ranges.length; line++) {
      double bound = Math.max(Math.abs(bounds.min()[line]), Math.abs(bounds.max()[line]));
      ranges[line] = Math.min(orNone(bound), orNone(Math.abs(goal.current()[line]) + moves));
    }
    for (Criterion rule : goal.rules()) {
      double[] coefficients = rule.coefficients();
      int[] used =
          IntStream.range(0, coefficients.length).filter(line -> coefficients[line] != 0).toArray();
      if (Arrays.stream(used).allMatch(line -> coefficients[line] > 0 && bounds.min()[line] >= 0)) {
        for (int line : used) {
          ranges[line] = Math.min(ranges[line], orNone(rule.tariff().max() / coefficients[line]));
        }
      }
    }
    return ranges;
  }

  /** For each line, the amount of money at which a limit or the utility begins to mind it. */
  private static double[] amounts(CanonicalProblem goal) {
    double[] amounts = new double[goal.lines()];
    Utility utility = goal.utility();
    double tolerance = utility == null ? NONE : orNone(-utility.slope(0) / utility.curvature(0));
    Arrays.fill(amounts, tolerance);
    for (int tail = 0; tail < goal.tails().size(); tail++) {
      for (int line : goal.tails().get(tail).lines()) {
        amounts[line] = Math.min(amounts[line], orNone(Math.abs(goal.tariff(tail).max())));
      }
    }
    return amounts;
  }

  private static double orNone(double size) {
    return size > 0 ? size : NONE;
  }

  private static double figureUnit(
      CanonicalProblem goal, ColumnStatistics totals, int rule, double[] mix, double[] units) {
    double[] coefficients = goal.rules().get(rule).coefficients();
    int[] all = goal.allLines();
    double unit =
        switch (goal.rules().get(rule).kind()) {
          case LIMIT -> size(goal, goal.tails().get(rule).lines(), totals::magnitude, mix, units);
          case CONSTRAINT -> size(goal, all, line -> coefficients[line], mix, units);
          case TURNOVER -> size(goal, all, line -> 1, mix, units);
          case RESULT -> size(goal, all, line -> totals.mean()[line], mix, units);
        };
    return unit > 0 ? unit : 1;
  }

  /** The size of a weighted sum: that of the mix, or of the most that one line can add. */
  private static double size(
      CanonicalProblem goal,
      int[] lines,
      IntToDoubleFunction coefficient,
      double[] mix,
      double[] units) {
    double squares = 0;
    double largest = 0;
    for (int line : lines) {
      double weight = Math.abs(coefficient.applyAsDouble(line));
      squares += weight * mix[line] * weight * mix[line];
      if (goal.bounds().min()[line] < goal.bounds().max()[line]) {
        largest = Math.max(largest, weight * units[line]);
      }
    }
    return Math.max(Math.sqrt(squares), largest);
  }

  private static double objectiveUnit(
      CanonicalProblem goal, LocalModel survey, double[] mix, double[] units, double[] figures) {
    ColumnStatistics totals = survey.totals();
    double risk = size(goal, goal.allLines(), totals::magnitude, mix, units);
    double gain = size(goal, goal.allLines(), line -> totals.mean()[line], mix, units);
    if (goal.utility() != null) {
      double unit = survey.utility().meanSteepness(mix) * Math.max(gain, risk / 100);
      return unit > 0 ? unit : 1;
    }
    // Costs stay out where there is anything else: a prohibitive rate says nothing of the optimum.
    double main = Math.abs(goal.tariff(goal.resultRule()).price()) * Math.max(gain, risk * 1e-6);
    double costs = 0;
    for (int rule = 0; rule < goal.resultRule(); rule++) {
      double priced = Math.abs(goal.tariff(rule).price()) * figures[rule];
      main = rule == goal.turnoverRule() ? main : Math.max(main, priced);
      costs = Math.max(costs, priced);
    }
    double unit = main > 0 ? main : costs;
    return unit > 0 ? unit : 1;
  }

  /** Whether units chosen at another mix are about the same, so that precision was not lost. */
  boolean isCloseTo(Scaling other) {
    double most = Math.abs(Math.log(objective / other.objective));
    for (int rule = 0; rule < figures.length; rule++) {
      most = Math.max(most, Math.abs(Math.log(figures[rule] / other.figures[rule])));
    }
    return most < Math.log(8);
  }
}
