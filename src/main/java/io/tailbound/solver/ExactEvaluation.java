package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.TailSpec;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The exact figures of one mix on the whole table.
 *
 * @param figures one for each rule; NaN for a limit that the goal does not track
 * @param tails by position, for the limits that it does
 * @param utilityLoss 0 without a utility
 */
public record ExactEvaluation(
    CanonicalProblem goal,
    LocalModel survey,
    double[] exposures,
    double[] figures,
    Map<Integer, ExactTail> tails,
    double utilityLoss) {

  /** A side holds to this share of itself: a tenth of what is promised. */
  private static final double TOLERANCE = 1e-9;

  /** A side near 0 is judged as if it were this share of the terms that make up the figure. */
  private static final double LEAST_SIDE = 0.02;

  /** Null if the survey cannot give every figure exactly. */
  static @Nullable ExactEvaluation of(
      CanonicalProblem goal, LocalModel survey, double[] exposures) {
    double utilityLoss = goal.utility() == null ? 0 : survey.utility().measure(exposures);
    if (Double.isNaN(utilityLoss)) {
      return null;
    }
    double[] figures = linearFigures(goal, survey.totals(), exposures);
    Map<Integer, ExactTail> tails = new TreeMap<>();
    for (int t = 0; t < goal.tails().size(); t++) {
      if (goal.tracks(t)) {
        ExactTail tail = survey.tail(t).measure(exposures);
        if (tail == null) {
          return null;
        }
        tails.put(t, tail);
        figures[t] = tail.cvar() + meanTakenOff(goal.tails().get(t), survey.totals(), exposures);
      }
    }
    return new ExactEvaluation(goal, survey, exposures, figures, tails, utilityLoss);
  }

  /** What taking off the mean loss adds to a tail's VaR and CVaR. */
  public static double meanTakenOff(TailSpec spec, ColumnStatistics totals, double[] exposures) {
    return spec.aboveMean() ? totals.expectedResult(exposures, spec.lines()) : 0;
  }

  /** The figures that need no scenarios; NaN for the limits. */
  static double[] linearFigures(
      CanonicalProblem goal, ColumnStatistics totals, double[] exposures) {
    double[] moves = new double[exposures.length];
    Arrays.setAll(moves, line -> Math.abs(exposures[line] - goal.current()[line]));
    return goal.rules().stream()
        .mapToDouble(
            rule ->
                switch (rule.kind()) {
                  case LIMIT -> Double.NaN;
                  case CONSTRAINT -> Kernels.dot(rule.coefficients(), exposures);
                  case TURNOVER -> Kernels.sum(moves, moves.length);
                  case RESULT -> Kernels.dot(totals.mean(), exposures);
                })
        .toArray();
  }

  /** The sum of the rules' costs, before any division by the capital. */
  static double cost(CanonicalProblem goal, double[] figures) {
    double cost = 0;
    for (int rule = 0; rule < figures.length; rule++) {
      cost += goal.applies(rule) ? goal.tariff(rule).cost(figures[rule]) : 0;
    }
    return cost;
  }

  public ExactTail tail(int position) {
    return Objects.requireNonNull(tails.get(position));
  }

  public double capital() {
    return figures[goal.capital()];
  }

  /** Whether the capital is above 0 by more than rounding. */
  public boolean needsCapital() {
    return capital() > TOLERANCE * gross(goal.capital());
  }

  /** The objective; NaN for a return on no capital. */
  public double value() {
    double cost = cost(goal, figures) + utilityLoss;
    if (goal.perCapital()) {
      return needsCapital() ? cost / capital() : Double.NaN;
    }
    return cost;
  }

  /** The size of the terms that make up a figure, which sets the size of its rounding. */
  private double gross(int rule) {
    double[] coefficients = goal.rules().get(rule).coefficients();
    IntStream lines = IntStream.range(0, exposures.length);
    return switch (goal.rules().get(rule).kind()) {
      case LIMIT -> survey.totals().size(exposures, goal.tails().get(rule).lines());
      case CONSTRAINT ->
          lines.mapToDouble(line -> Math.abs(coefficients[line] * exposures[line])).sum();
      case TURNOVER -> lines.mapToDouble(line -> Math.abs(exposures[line])).sum();
      case RESULT -> survey.totals().size(exposures, goal.allLines());
    };
  }

  /** How far a figure is above a side, relative to that side. */
  private double beyond(int rule, double side) {
    if (Double.isInfinite(side)) {
      return -side;
    }
    double excess = figures[rule] - side;
    return excess == 0 ? 0 : excess / Math.max(Math.abs(side), LEAST_SIDE * gross(rule));
  }

  /** How far a figure lies outside its sides, relative to them. */
  double breach(int rule) {
    BoundedCost tariff = goal.tariff(rule);
    return Math.max(0, Math.max(beyond(rule, tariff.max()), -beyond(rule, tariff.min())));
  }

  public boolean breaches(int rule) {
    return breach(rule) > TOLERANCE;
  }

  /** Whether a figure sits on a value, such as a side or the start of a tier. */
  public boolean sitsOn(int rule, double value) {
    return Math.abs(beyond(rule, value)) <= 10 * TOLERANCE;
  }

  public boolean binds(int rule) {
    return sitsOn(rule, goal.tariff(rule).max()) || sitsOn(rule, goal.tariff(rule).min());
  }

  public boolean breachesBound(int line) {
    return goal.bounds().clamp(line, exposures[line]) != exposures[line];
  }

  double worstBreach() {
    return IntStream.range(0, figures.length).mapToDouble(this::breach).max().orElse(0);
  }

  boolean isFeasible() {
    return worstBreach() <= TOLERANCE
        && IntStream.range(0, exposures.length).noneMatch(this::breachesBound);
  }
}
