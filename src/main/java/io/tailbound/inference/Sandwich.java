package io.tailbound.inference;

import io.tailbound.ascent.Hessian;
import io.tailbound.linalg.Algebra;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Moments;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.CanonicalProblem;
import io.tailbound.solver.Criterion;
import io.tailbound.solver.ExactEvaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How each scenario moves the optimum: the linearised optimality conditions, solved for its part in
 * them. The sum of the squared moves is the sandwich estimate of each exposure's variance.
 *
 * <p>Lines on a bound stay there. A rule that binds is held by a stiff penalty, which needs no care
 * for rules that repeat each other.
 */
final class Sandwich {
  private static final double STIFF = 1e5;

  /** A direction with this share of the usual curvature is flat. */
  private static final double FLAT = 1e-7;

  private final ExactEvaluation measure;
  private final CanonicalProblem goal;
  private final double[] multipliers;
  private final ScenarioTerms terms;
  private final double[] units;
  private final int variables;
  private final int[] free;
  private final double[] stiffness;
  private final double[][] gradients;
  private final double[] variances;
  private final double[] optimism;
  private final boolean unique;

  /** The multipliers are the rules'. */
  Sandwich(ExactEvaluation measure, double[] multipliers, ScenarioTerms terms) {
    this.measure = measure;
    this.multipliers = multipliers;
    this.terms = terms;
    goal = measure.goal();
    ColumnStatistics totals = measure.survey().totals();
    units =
        Arrays.stream(goal.allLines())
            .mapToDouble(line -> totals.magnitude(line) > 0 ? totals.magnitude(line) : 1)
            .toArray();
    variables = goal.lines() + goal.tails().size();
    free = IntStream.range(0, variables).filter(this::isFree).toArray();
    stiffness = new double[multipliers.length];
    gradients = new double[multipliers.length][];
    Arrays.setAll(gradients, this::gradient);
    variances = new double[variables];
    optimism = new double[goal.tails().size()];
    double[][] inverse = invert();
    unique = inverse.length == free.length;
    if (unique && free.length > 0) {
      sumMoves(inverse);
    }
  }

  private boolean isFree(int variable) {
    return variable < goal.lines()
        ? isFree(measure, multipliers, variable)
        : isPriced(variable - goal.lines());
  }

  /**
   * Whether the exposure is off its bounds, and off the kink that turnover puts at the current one.
   */
  static boolean isFree(ExactEvaluation measure, double[] multipliers, int line) {
    CanonicalProblem goal = measure.goal();
    double exposure = measure.exposures()[line];
    boolean held = multipliers[goal.turnoverRule()] > 0 && exposure == goal.current()[line];
    return !held && exposure > goal.bounds().min()[line] && exposure < goal.bounds().max()[line];
  }

  private boolean isPriced(int tail) {
    return multipliers[tail] > 0 && !goal.isWealth(tail);
  }

  /** False if some change of the free exposures leaves everything as it is. */
  boolean isUnique() {
    return unique;
  }

  /** Which lines the binding constraints fix by themselves, whatever the scenarios. */
  boolean[] fixedLines() {
    List<double[]> basis = new ArrayList<>();
    double[] fixedShares = new double[variables];
    for (int rule = goal.tails().size(); rule < goal.resultRule(); rule++) {
      if (isHeld(rule)) {
        double[] rest = gradients[rule].clone();
        basis.forEach(unit -> Kernels.addScaled(-Kernels.dot(unit, rest), unit, rest, variables));
        double length = Math.sqrt(Kernels.dot(rest, rest));
        if (length > FLAT * Math.sqrt(Kernels.dot(gradients[rule], gradients[rule]))) {
          Arrays.setAll(rest, v -> rest[v] / length);
          Arrays.setAll(fixedShares, v -> fixedShares[v] + rest[v] * rest[v]);
          basis.add(rest);
        }
      }
    }
    boolean[] fixed = new boolean[goal.lines()];
    IntStream.range(0, fixed.length).forEach(line -> fixed[line] = fixedShares[line] > 1 - 1e-12);
    return fixed;
  }

  double variance(int line) {
    return variances[line] / (units[line] * units[line]);
  }

  /** By how much the optimum's true CVaR exceeds its sample CVaR, on average. */
  double optimism(int tail) {
    return Math.max(0, optimism[tail]);
  }

  /** A rule's gradient, with thresholds at their optimum. */
  private double[] gradient(int rule) {
    double[] mean = measure.survey().totals().mean();
    double[] gradient = new double[variables];
    Criterion.Kind kind = goal.rules().get(rule).kind();
    for (int line = 0; line < goal.lines(); line++) {
      gradient[line] =
          switch (kind) {
            case LIMIT -> 0;
            case CONSTRAINT -> goal.rules().get(rule).coefficients()[line];
            case TURNOVER -> Math.signum(measure.exposures()[line] - goal.current()[line]);
            case RESULT -> mean[line];
          };
    }
    if (kind == Criterion.Kind.LIMIT && !goal.isWealth(rule)) {
      TailSpec spec = goal.tails().get(rule);
      for (int k = 0; k < spec.lines().length; k++) {
        int line = spec.lines()[k];
        gradient[line] = measure.tail(rule).unitLosses()[k] + (spec.aboveMean() ? mean[line] : 0);
      }
    }
    Arrays.setAll(gradient, v -> v < goal.lines() && isFree(v) ? gradient[v] / units[v] : 0);
    return gradient;
  }

  /** The inverse of the Hessian over the free variables; empty if it is singular. */
  private double[][] invert() {
    Hessian hessian = new Hessian(variables, free);
    for (int tail = 0; tail < goal.tails().size(); tail++) {
      if (isPriced(tail)) {
        Curvature.addTail(
            hessian, measure, tail, multipliers[tail], units, terms.scenariosAsDense(tail));
      }
    }
    if (goal.utility() != null) {
      Curvature.addUtility(hessian, measure, units);
    }
    double usual = Arrays.stream(free).mapToDouble(hessian::diagonal).max().orElse(0);
    usual = usual > 0 ? usual : 1;
    int[] all = IntStream.range(0, variables).toArray();
    for (int rule = 0; rule < multipliers.length; rule++) {
      double length = Kernels.dot(gradients[rule], gradients[rule]);
      if (length > 0) {
        double curved = goal.tariff(rule).curvature(measure.figures()[rule]);
        curved /= goal.perCapital() ? measure.capital() : 1;
        stiffness[rule] =
            isHeld(rule) ? STIFF * usual / length : Math.min(curved, STIFF * usual / length);
        hessian.addOuter(stiffness[rule], all, gradients[rule]);
      }
    }
    int size = free.length;
    double[] factor = hessian.part(free, 1);
    double flat = Math.sqrt(FLAT * usual);
    if (!Algebra.factor(factor, size)
        || IntStream.range(0, size).anyMatch(k -> factor[k * (size + 1)] < flat)) {
      return new double[0][];
    }
    double[] inverse = new double[size * size];
    IntStream.range(0, size).forEach(k -> inverse[k * (size + 1)] = 1);
    Algebra.solve(factor, size, inverse);
    return IntStream.range(0, size)
        .mapToObj(k -> Arrays.copyOfRange(inverse, k * size, (k + 1) * size))
        .toArray(double[][]::new);
  }

  private boolean isHeld(int rule) {
    return measure.binds(rule)
        || goal.tariff(rule).tiers().stream()
            .anyMatch(tier -> tier.exponent() == 1 && measure.sitsOn(rule, tier.above()));
  }

  private void sumMoves(double[][] inverse) {
    int rows = terms.rows().size();
    double[][] scores = new double[free.length][];
    Arrays.setAll(scores, k -> terms.centred(score(free[k])));
    double[] move = new double[rows];
    for (int k = 0; k < free.length; k++) {
      Arrays.fill(move, 0);
      for (int j = 0; j < free.length; j++) {
        Kernels.addScaled(inverse[k][j], scores[j], move, rows);
      }
      double[] weighted = new double[rows];
      Arrays.setAll(weighted, row -> terms.squaredShare(row) * move[row]);
      variances[free[k]] = Kernels.dot(weighted, move);
      for (int tail = 0; tail < optimism.length; tail++) {
        if (isPriced(tail)) {
          optimism[tail] += Kernels.dot(weighted, tailSlope(tail, free[k]));
        }
      }
    }
  }

  /** Each row's part in one optimality condition. */
  private double[] score(int variable) {
    Sample sample = terms.rows();
    int rows = sample.size();
    double[] score = new double[rows];
    if (variable < goal.lines()) {
      double[] results = terms.term(Moments.RESULT);
      Utility utility = goal.utility() == null ? null : measure.survey().utility().utility();
      for (int row = 0; row < rows; row++) {
        double slope =
            multipliers[goal.resultRule()] + (utility == null ? 0 : utility.slope(results[row]));
        score[row] = slope * sample.values()[row * sample.width() + variable] / units[variable];
      }
    }
    int result = goal.resultRule();
    // A scenario that moves the best return also moves the charge on the capital.
    double ratio = goal.perCapital() ? -gradients[goal.capital()][variable] / measure.capital() : 0;
    double resultPull =
        stiffness[result] * gradients[result][variable] + ratio * multipliers[result];
    Kernels.addScaled(resultPull, terms.term(Moments.RESULT), score, rows);
    for (int tail = 0; tail < goal.tails().size(); tail++) {
      if (isPriced(tail)) {
        Kernels.addScaled(multipliers[tail], tailSlope(tail, variable), score, rows);
      }
      if (!goal.isWealth(tail)) {
        double pull = stiffness[tail] * gradients[tail][variable] + ratio * multipliers[tail];
        Kernels.addScaled(pull, terms.term(Moments.FIRST_TAIL + tail), score, rows);
      }
    }
    return score;
  }

  /** The derivative of each row's term of a tail, with the threshold taken on the centred loss. */
  private double[] tailSlope(int tail, int variable) {
    TailSpec spec = goal.tails().get(tail);
    Sample sample = terms.rows();
    double[] slope = new double[sample.size()];
    boolean threshold = variable == goal.lines() + tail;
    if (!threshold && Arrays.binarySearch(spec.lines(), variable) < 0) {
      return slope;
    }
    double mean = threshold ? 0 : measure.survey().totals().mean()[variable];
    for (int row = 0; row < slope.length; row++) {
      double value =
          threshold
              ? 1
              : (sample.values()[row * sample.width() + variable] - mean) / units[variable];
      double inTail = terms.isAbove(tail, row) ? -value / (1 - spec.alpha()) : 0;
      slope[row] = spec.aboveMean() && !threshold ? inTail + value : inTail;
    }
    return slope;
  }
}
