package io.tailbound.inference;

import io.tailbound.ascent.Hessian;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.ClosedFormFigure;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.linalg.Algebra;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Moments;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.ExactEvaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How each scenario moves the optimum: the linearised optimality conditions, solved for its part in
 * them. The sum of the squared moves is the sandwich estimate of each exposure's variance.
 *
 * <p>Lines on a bound stay there. A criterion that binds is held by a large quadratic penalty,
 * which needs no care for criteria that repeat each other.
 */
final class Sandwich {
  /** A binding criterion is held by this many times the usual curvature. */
  private static final double PENALTY = 1e5;

  /** A direction with this share of the usual curvature is flat. */
  private static final double FLAT = 1e-7;

  private final ExactEvaluation evaluation;
  private final CanonicalProblem problem;
  private final double[] multipliers;
  private final ScenarioTerms terms;
  private final double[] units;
  private final int variables;
  private final int[] free;
  private final double[] penalties;
  private final double[][] gradients;

  /** For each tail that has slopes, how much of each row is in it. */
  private final double[][] inTails;

  private final double[] variances;
  private final double[] optimism;
  private final boolean unique;

  /** The multipliers are the criteria'. */
  Sandwich(ExactEvaluation evaluation, double[] multipliers, ScenarioTerms terms) {
    this.evaluation = evaluation;
    this.multipliers = multipliers;
    this.terms = terms;
    problem = evaluation.problem();
    ColumnStatistics statistics = evaluation.model().statistics();
    units =
        Arrays.stream(problem.allLines())
            .mapToDouble(line -> statistics.magnitude(line) > 0 ? statistics.magnitude(line) : 1)
            .toArray();
    variables = problem.lines() + problem.tails().size();
    free = IntStream.range(0, variables).filter(this::isFree).toArray();
    penalties = new double[multipliers.length];
    gradients = new double[multipliers.length][];
    Arrays.setAll(gradients, this::gradient);
    inTails = new double[problem.tails().size()][];
    Arrays.setAll(
        inTails,
        t -> hasSlopes(t) ? terms.inTail(t, problem.tails().get(t).alpha()) : new double[0]);
    variances = new double[variables];
    optimism = new double[multipliers.length];
    double[][] inverse = invert();
    unique = inverse.length == free.length;
    if (unique && free.length > 0) {
      sumMoves(inverse);
    }
  }

  private boolean isFree(int variable) {
    return variable < problem.lines()
        ? isFree(evaluation, multipliers, variable)
        : isPriced(variable - problem.lines());
  }

  /**
   * Whether the exposure is off its bounds, and off the kink that turnover puts at the current one.
   */
  static boolean isFree(ExactEvaluation evaluation, double[] multipliers, int line) {
    CanonicalProblem problem = evaluation.problem();
    double exposure = evaluation.exposures()[line];
    boolean held = multipliers[problem.turnover()] > 0 && exposure == problem.current()[line];
    return !held
        && exposure > problem.bounds().min()[line]
        && exposure < problem.bounds().max()[line];
  }

  private boolean isPriced(int tail) {
    return multipliers[tail] > 0 && !problem.isWealth(tail);
  }

  private boolean hasSlopes(int tail) {
    return !problem.isWealth(tail) && !problem.tails().get(tail).usesEvents();
  }

  /** False if some change of the free exposures leaves everything as it is. */
  boolean isUnique() {
    return unique;
  }

  /** Which lines the binding constraints fix by themselves, whatever the scenarios. */
  boolean[] fixedLines() {
    List<double[]> basis = new ArrayList<>();
    double[] fixedShares = new double[variables];
    for (int criterion : problem.positionsOf(ClosedFormFigure.class).toArray()) {
      if (criterion != problem.expectedResult() && isHeld(criterion)) {
        double[] rest = gradients[criterion].clone();
        basis.forEach(unit -> Kernels.addScaled(-Kernels.dot(unit, rest), unit, rest, variables));
        double length = Math.sqrt(Kernels.dot(rest, rest));
        if (length > FLAT * Math.sqrt(Kernels.dot(gradients[criterion], gradients[criterion]))) {
          Arrays.setAll(rest, v -> rest[v] / length);
          Arrays.setAll(fixedShares, v -> fixedShares[v] + rest[v] * rest[v]);
          basis.add(rest);
        }
      }
    }
    boolean[] fixed = new boolean[problem.lines()];
    IntStream.range(0, fixed.length).forEach(line -> fixed[line] = fixedShares[line] > 1 - 1e-12);
    return fixed;
  }

  double variance(int line) {
    return variances[line] / (units[line] * units[line]);
  }

  /**
   * By how much each of the optimum's true figures exceeds its figure on the table, on average.
   * That is the covariance of the scenarios' moves with their parts in the figure's slopes.
   */
  double[] optimism() {
    return optimism.clone();
  }

  /** A criterion's gradient, with thresholds at their optimum. */
  private double[] gradient(int criterion) {
    double[] gradient = new double[variables];
    if (!problem.isWealth(criterion)) {
      double[] slopes = evaluation.part(criterion).gradient();
      Arrays.setAll(gradient, v -> v < problem.lines() && isFree(v) ? slopes[v] / units[v] : 0);
    }
    return gradient;
  }

  /** The inverse of the Hessian over the free variables; empty if it is singular. */
  private double[][] invert() {
    Hessian hessian = new Hessian(variables, free);
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      if (isPriced(tail)) {
        Curvature.addTail(
            hessian, evaluation, tail, multipliers[tail], units, terms.scenariosAsDense(tail));
      }
    }
    if (problem.utilityLoss().isPresent()) {
      Curvature.addUtility(hessian, evaluation, units);
    }
    double usual =
        IntStream.range(0, free.length).mapToDouble(hessian.dense()::diagonal).max().orElse(0);
    usual = usual > 0 ? usual : 1;
    int[] all = IntStream.range(0, variables).toArray();
    for (int criterion = 0; criterion < multipliers.length; criterion++) {
      double length = Kernels.dot(gradients[criterion], gradients[criterion]);
      if (length > 0) {
        double curved = problem.cost(criterion).curvature(evaluation.figures()[criterion]);
        curved /= problem.perCapital() ? evaluation.capital() : 1;
        penalties[criterion] =
            isHeld(criterion)
                ? PENALTY * usual / length
                : Math.min(curved, PENALTY * usual / length);
        hessian.addOuter(penalties[criterion], all, gradients[criterion]);
      }
    }
    int size = free.length;
    double[] factor = hessian.dense().values();
    double flat = Math.sqrt(FLAT * usual);
    if (!Algebra.factor(factor, size)
        || IntStream.range(0, size).anyMatch(k -> factor[k * (size + 1)] < flat)) {
      return new double[0][];
    }
    double[][] inverse = new double[size][size];
    for (int k = 0; k < size; k++) {
      inverse[k][k] = 1;
      Algebra.solve(factor, size, inverse[k]);
    }
    return inverse;
  }

  private boolean isHeld(int criterion) {
    return evaluation.binds(criterion)
        || problem.cost(criterion).tiers().stream()
            .anyMatch(tier -> tier.exponent() == 1 && evaluation.sitsOn(criterion, tier.above()));
  }

  private void sumMoves(double[][] inverse) {
    int rows = terms.rows().size();
    int[] lines = Arrays.stream(free).filter(variable -> variable < problem.lines()).toArray();
    double[] scales = Arrays.stream(lines).mapToDouble(line -> 1 / units[line]).toArray();
    double[][] values =
        Arrays.copyOf(
            terms
                .rows()
                .columns(
                    IntStream.range(0, rows).toArray(), lines, new double[lines.length], scales),
            free.length);
    double[][] scores = new double[free.length][];
    Arrays.setAll(scores, k -> terms.centred(score(free[k], values[k])));
    double[] move = new double[rows];
    for (int k = 0; k < free.length; k++) {
      Arrays.fill(move, 0);
      for (int j = 0; j < free.length; j++) {
        Kernels.addScaled(inverse[k][j], scores[j], move, rows);
      }
      double[] weighted = new double[rows];
      Arrays.setAll(weighted, row -> terms.squaredShare(row) * move[row]);
      variances[free[k]] = Kernels.dot(weighted, move);
      addOptimism(free[k], values[k], weighted);
    }
  }

  private void addOptimism(int variable, double[] values, double[] moves) {
    for (int tail = 0; tail < inTails.length; tail++) {
      optimism[tail] += hasSlopes(tail) ? Kernels.dot(moves, tailSlope(tail, variable, values)) : 0;
    }
    if (variable < problem.lines()) {
      optimism[problem.expectedResult()] += Kernels.dot(moves, values);
      for (int c : problem.positionsOf(MeanUtilityLoss.class).toArray()) {
        double[] slopes =
            Arrays.stream(terms.term(Moments.RESULT)).map(evaluation.utility()::slope).toArray();
        Kernels.multiply(values, slopes, slopes.length);
        optimism[c] += Kernels.dot(moves, slopes);
      }
    }
  }

  /**
   * A tail with no price has no threshold among the variables. Its VaR moves with a line by that
   * line's mean result at the VaR. For an elliptical law, that is the mean in the tail, scaled as
   * the VaR is to the CVaR, with all three taken about their means.
   */
  private double resultAtVar(int tail, double[] values, double mean) {
    double[] losses = terms.losses(tail);
    double meanLoss = terms.mean(losses);
    double inTail = 0;
    double depth = 0;
    for (int row = 0; row < losses.length; row++) {
      inTail += terms.share(row) * inTails[tail][row] * (values[row] - mean);
      depth += terms.share(row) * inTails[tail][row] * (losses[row] - meanLoss);
    }
    return depth > 0 ? inTail * (evaluation.part(tail).valueAtRisk() - meanLoss) / depth : 0;
  }

  /**
   * Each row's part in one optimality condition. For a line, the values are its own, in its unit.
   */
  private double[] score(int variable, double[] values) {
    int rows = terms.rows().size();
    double[] score = new double[rows];
    if (variable < problem.lines()) {
      double[] results = terms.term(Moments.RESULT);
      Utility utility = evaluation.utility();
      for (int row = 0; row < rows; row++) {
        double slope = multipliers[problem.expectedResult()] + utility.slope(results[row]);
        score[row] = slope * values[row];
      }
    }
    int result = problem.expectedResult();
    // A scenario that moves the best return also moves the charge on the capital.
    double ratio =
        problem.perCapital() ? -gradients[problem.capital()][variable] / evaluation.capital() : 0;
    double resultPull =
        penalties[result] * gradients[result][variable] + ratio * multipliers[result];
    Kernels.addScaled(resultPull, terms.term(Moments.RESULT), score, rows);
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      if (isPriced(tail)) {
        Kernels.addScaled(multipliers[tail], tailSlope(tail, variable, values), score, rows);
      }
      if (!problem.isWealth(tail)) {
        double pull = penalties[tail] * gradients[tail][variable] + ratio * multipliers[tail];
        Kernels.addScaled(pull, terms.term(Moments.FIRST_TAIL + tail), score, rows);
      }
    }
    return score;
  }

  /** The derivative of each row's term of a tail, with the threshold taken on the centred loss. */
  private double[] tailSlope(int tail, int variable, double[] values) {
    TailSpec spec = problem.tails().get(tail);
    double[] slope = new double[terms.rows().size()];
    boolean threshold = variable == problem.lines() + tail;
    if (!threshold && Arrays.binarySearch(spec.lines(), variable) < 0) {
      return slope;
    }
    double mean =
        threshold ? 0 : evaluation.model().statistics().mean()[variable] / units[variable];
    double atVar = isPriced(tail) ? 0 : resultAtVar(tail, values, mean);
    for (int row = 0; row < slope.length; row++) {
      double value = threshold ? 1 : values[row] - mean;
      double inTail = -inTails[tail][row] * (value - atVar) / (1 - spec.alpha());
      slope[row] = spec.aboveMean() && !threshold ? inTail + value : inTail;
    }
    return slope;
  }
}
