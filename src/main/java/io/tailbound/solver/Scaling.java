package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Figure;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.canonical.WeightedSum;
import io.tailbound.scan.ColumnStatistics;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Units in which the variables, figures and objective are all of order 1 near a mix, whatever the
 * currency and the size of each line.
 *
 * @param exposures the unit of each line's exposure
 * @param figures the unit of each criterion's figure
 */
record Scaling(double[] exposures, double[] figures, double objective) {
  /**
   * A tight limit may shrink a line's unit to this share of the book, and no further, since a
   * hedged line can be far larger than its limit.
   */
  private static final double LEAST_SHARE = 1e-4;

  /** One unit of a line adds at most this many times a constraint's typical size to it. */
  private static final double MOST_IN_CONSTRAINT = 10;

  private static final double NONE = Double.POSITIVE_INFINITY;

  static Scaling around(CanonicalProblem problem, LocalModel model, double[] mix) {
    double[] exposures = exposureUnits(problem, model.statistics(), mix);
    ColumnStatistics statistics = model.statistics();
    double[] figures = new double[problem.criteria().size()];
    Arrays.setAll(figures, c -> figureUnit(problem, problem.figure(c), statistics, mix, exposures));
    double objective = objectiveUnit(problem, model, mix, exposures, figures);
    // A utility's loss is the objective itself, so the two share a unit.
    problem.positionsOf(MeanUtilityLoss.class).forEach(c -> figures[c] = objective);
    return new Scaling(exposures, figures, objective);
  }

  /** For each line, the exposure at which it would weigh about as much as the whole book. */
  static double[] exposureUnits(
      CanonicalProblem problem, ColumnStatistics statistics, double[] mix) {
    double book = statistics.size(mix, problem.allLines());
    double[] ranges = ranges(problem);
    double[] amounts = amounts(problem);
    double typical = book;
    for (int line = 0; book == 0 && line < mix.length; line++) {
      double amount = Math.min(amounts[line], ranges[line] * statistics.magnitude(line));
      typical = Double.isFinite(amount) ? Math.max(typical, amount) : typical;
    }
    typical = typical > 0 ? typical : 1;
    double[] units = new double[mix.length];
    for (int line = 0; line < mix.length; line++) {
      double amount = Math.max(LEAST_SHARE * typical, Math.min(amounts[line], typical));
      units[line] = Math.min(ranges[line], amount / statistics.magnitude(line));
    }
    for (int constraint :
        problem.positionsOf(WeightedSum.class).filter(problem::applies).toArray()) {
      fitToConstraint(problem, constraint, statistics, mix, units);
    }
    // A line of zeros that no constraint holds takes the others' unit.
    double largest = Arrays.stream(units).filter(Double::isFinite).max().orElse(1);
    Arrays.setAll(
        units,
        line ->
            Math.max(Math.abs(mix[line]), Double.isFinite(units[line]) ? units[line] : largest));
    return units;
  }

  /**
   * A line with little or no risk gets a vast unit from its results. In a constraint, that would
   * dwarf the other lines and cost the constraint its precision, so such a unit is cut down.
   */
  private static void fitToConstraint(
      CanonicalProblem problem,
      int constraint,
      ColumnStatistics statistics,
      double[] mix,
      double[] units) {
    Figure figure = problem.figure(constraint);
    double[] weights = figure.sizes(statistics);
    double[] terms =
        IntStream.range(0, units.length)
            .mapToDouble(line -> weights[line] * units[line])
            .filter(term -> term > 0 && term < NONE)
            .sorted()
            .toArray();
    BoundedCost sides = problem.cost(constraint);
    double median = terms.length == 0 ? 0 : terms[(terms.length - 1) / 2];
    double size =
        DoubleStream.of(median, figure.terms(mix, statistics), sides.min(), sides.max())
            .filter(Double::isFinite)
            .map(Math::abs)
            .max()
            .orElse(0);
    Arrays.setAll(
        units, line -> Math.min(units[line], orNone(MOST_IN_CONSTRAINT * size) / weights[line]));
  }

  /** For each line, a size that no allowed exposure exceeds. */
  private static double[] ranges(CanonicalProblem problem) {
    Box bounds = problem.bounds();
    double moves = problem.cost(problem.turnover()).max();
    double[] ranges = new double[problem.lines()];
    for (int line = 0; line < ranges.length; line++) {
      double bound = Math.max(Math.abs(bounds.min()[line]), Math.abs(bounds.max()[line]));
      ranges[line] = Math.min(orNone(bound), orNone(Math.abs(problem.current()[line]) + moves));
    }
    for (int criterion : problem.positionsOf(WeightedSum.class).toArray()) {
      double[] coefficients = ((WeightedSum) problem.figure(criterion)).weights();
      int[] used =
          IntStream.range(0, coefficients.length).filter(line -> coefficients[line] != 0).toArray();
      if (Arrays.stream(used).allMatch(line -> coefficients[line] > 0 && bounds.min()[line] >= 0)) {
        for (int line : used) {
          ranges[line] =
              Math.min(ranges[line], orNone(problem.cost(criterion).max() / coefficients[line]));
        }
      }
    }
    return ranges;
  }

  /** For each line, the amount of money at which a limit or the utility starts to restrain it. */
  private static double[] amounts(CanonicalProblem problem) {
    double[] amounts = new double[problem.lines()];
    Arrays.fill(amounts, problem.utilityLoss().map(MeanUtilityLoss::riskTolerance).orElse(NONE));
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      for (int line : problem.tails().get(tail).lines()) {
        amounts[line] = Math.min(amounts[line], orNone(Math.abs(problem.cost(tail).max())));
      }
    }
    return amounts;
  }

  private static double orNone(double size) {
    return size > 0 ? size : NONE;
  }

  private static double figureUnit(
      CanonicalProblem problem,
      Figure figure,
      ColumnStatistics statistics,
      double[] mix,
      double[] units) {
    double unit = size(problem, line -> figure.slopeSize(line, statistics), mix, units);
    return unit > 0 ? unit : 1;
  }

  /** The size of a weighted sum: that of the mix, or of the most that one line can add. */
  private static double size(
      CanonicalProblem problem, IntToDoubleFunction coefficient, double[] mix, double[] units) {
    double squares = 0;
    double largest = 0;
    for (int line = 0; line < mix.length; line++) {
      double weight = Math.abs(coefficient.applyAsDouble(line));
      squares += weight * mix[line] * weight * mix[line];
      if (problem.bounds().min()[line] < problem.bounds().max()[line]) {
        largest = Math.max(largest, weight * units[line]);
      }
    }
    return Math.max(Math.sqrt(squares), largest);
  }

  private static double objectiveUnit(
      CanonicalProblem problem, LocalModel model, double[] mix, double[] units, double[] figures) {
    ColumnStatistics statistics = model.statistics();
    double risk = size(problem, statistics::magnitude, mix, units);
    double gain = size(problem, line -> statistics.mean()[line], mix, units);
    if (problem.utilityLoss().isPresent()) {
      double unit = model.utility().meanSteepness(mix) * Math.max(gain, risk / 100);
      return unit > 0 ? unit : 1;
    }
    // The cost of turnover counts only if nothing else is priced. A prohibitive rate would
    // otherwise set the unit, though it says nothing of the size of the optimum.
    double main =
        Math.abs(problem.cost(problem.expectedResult()).price()) * Math.max(gain, risk * 1e-6);
    double costs = 0;
    for (int criterion = 0; criterion < figures.length; criterion++) {
      if (criterion == problem.expectedResult()) {
        continue;
      }
      double priced = Math.abs(problem.cost(criterion).price()) * figures[criterion];
      main = criterion == problem.turnover() ? main : Math.max(main, priced);
      costs = Math.max(costs, priced);
    }
    double unit = main > 0 ? main : costs;
    return unit > 0 ? unit : 1;
  }

  /** Whether units chosen at another mix are about the same, so that precision was not lost. */
  boolean isCloseTo(Scaling other) {
    double most = Math.abs(Math.log(objective / other.objective));
    for (int criterion = 0; criterion < figures.length; criterion++) {
      most = Math.max(most, Math.abs(Math.log(figures[criterion] / other.figures[criterion])));
    }
    return most < Math.log(8);
  }
}
