package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Limit;
import io.tailbound.result.Interval;
import io.tailbound.result.Mix;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.Moments;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.ExactFigure;
import io.tailbound.solver.Prices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sampling error of one measured mix, and the warnings where the theory behind it fails.
 *
 * <p>To first order, the optimal value moves as the Lagrangian does at a fixed optimum. Its
 * variance is therefore that of one weighted mean, which is Theorem 3.18 of the paper.
 */
public final class SamplingError {
  /** With fewer scenarios in a tail, no normal approximation means anything. */
  private static final double LEAST_TAIL = 10;

  private static final double AMPLE_TAIL = 30;
  private static final double AMPLE_TAIL_PER_LINE = 10;

  /** Ties at the VaR matter once they hold this share of the tail. */
  private static final double MANY_TIES = 0.02;

  private final ExactEvaluation evaluation;
  private final CanonicalProblem problem;
  private final double[] multipliers;
  private final boolean optimum;
  private final ScenarioTerms terms;
  private final @Nullable ScenarioTerms anchorTerms;
  private final double scenarios;
  private final int freeLines;
  private final double[] tailScenarios;
  private final boolean[] heavy;
  private @Nullable ExposureErrors exposures;

  /** It takes several passes over the overview, and is asked for often. NaN until it is known. */
  private double lagrangianError = Double.NaN;

  /** The prices are null for a mix that is given, not optimised. */
  public SamplingError(ExactEvaluation evaluation, @Nullable Prices prices) {
    this.evaluation = evaluation;
    problem = evaluation.problem();
    optimum = prices != null;
    multipliers = prices != null ? prices.multipliers() : slopes(evaluation);
    terms = ScenarioTerms.of(evaluation);
    Anchor anchor = evaluation.model().sums().anchor();
    anchorTerms =
        anchor == null
            ? null
            : new ScenarioTerms(
                problem, evaluation.model(), anchor.exposures(), anchor.thresholds());
    scenarios = evaluation.model().statistics().effectiveScenarios();
    freeLines =
        optimum
            ? (int)
                Arrays.stream(problem.allLines())
                    .filter(line -> Sandwich.isFree(evaluation, multipliers, line))
                    .count()
            : 0;
    tailScenarios = new double[problem.tails().size()];
    heavy = new boolean[terms.count()];
    double[] results = terms.term(Moments.RESULT);
    heavy[Moments.RESULT] =
        isHeavy(Moments.RESULT, results, 1) || isHeavy(Moments.RESULT, results, -1);
    heavy[Moments.UTILITY_LOSS] =
        isHeavy(Moments.UTILITY_LOSS, terms.term(Moments.UTILITY_LOSS), 1);
    for (int tail : limits().toArray()) {
      int term = Moments.FIRST_TAIL + tail;
      double share = 1 - problem.tails().get(tail).alpha();
      tailScenarios[tail] = share * terms.scenariosAsDense(tail) / dependence(only(term));
      heavy[term] = isHeavy(term, terms.losses(tail), 1);
    }
  }

  /** How the objective of a fixed mix moves with each criterion's figure. */
  static double[] slopes(ExactEvaluation evaluation) {
    CanonicalProblem problem = evaluation.problem();
    double[] slopes = new double[problem.criteria().size()];
    Arrays.setAll(
        slopes, criterion -> problem.cost(criterion).slopeBelow(evaluation.figures()[criterion]));
    if (problem.perCapital()) {
      slopes[problem.capital()] -= evaluation.value();
      Arrays.setAll(slopes, criterion -> slopes[criterion] / evaluation.capital());
    }
    return slopes;
  }

  ExactEvaluation evaluation() {
    return evaluation;
  }

  ScenarioTerms terms() {
    return terms;
  }

  LossShape shape() {
    return new LossShape(evaluation, terms);
  }

  /** For each criterion, the rise in the objective per unit of its figure. */
  double[] multipliers() {
    return multipliers;
  }

  boolean isOptimum() {
    return optimum;
  }

  int freeLines() {
    return freeLines;
  }

  /** How many independent scenarios a tail is worth. */
  double tailScenarios(int tail) {
    return tailScenarios[tail];
  }

  /** The scenarios in the thinnest tail whose factor is not 0; all of them if there is none. */
  double thinnestTail(double[] factors) {
    return limits()
        .filter(tail -> factors[tail] != 0)
        .mapToDouble(tail -> tailScenarios[tail])
        .min()
        .orElse(scenarios);
  }

  /** The tails of the limits, without that which guards a utility against ruin. */
  IntStream limits() {
    return IntStream.range(0, problem.tails().size()).filter(tail -> !problem.isWealth(tail));
  }

  private boolean isHeavy(int term, double[] values, double sign) {
    double[] centred = terms.centred(values);
    Arrays.setAll(centred, row -> sign * centred[row]);
    double dependence = dependence(only(term));
    if (!HeavyTail.looksInfinite(terms, centred, scenarios, dependence)) {
      return false;
    }
    // A utility can make a heavy tail of a capped loss.
    return term == Moments.UTILITY_LOSS
        || !HeavyTail.isCapped(
            terms.rows(),
            centred,
            evaluation.exposures(),
            evaluation.model().statistics().mean(),
            dependence);
  }

  /** The loss under a limit, by return period. */
  public List<Mix.ReturnPeriodLoss> exceedance(int tail) {
    return Exceedance.of(evaluation, terms, tail);
  }

  /** The same for the whole book's largest event, or for its aggregate loss net of premium. */
  public List<Mix.ReturnPeriodLoss> wholeBookExceedance(boolean occurrence) {
    return Exceedance.ofWholeBook(evaluation, terms, occurrence);
  }

  /** Whether that curve comes from every scenario, and not from a sample of them. */
  public boolean isExceedanceExact() {
    return terms.rows().isWhole();
  }

  /** The scan's exact sums at its anchor, over the overview's estimate of the same. */
  private double calibration(double[] coefficients) {
    Moments moments = evaluation.model().sums().moments();
    double estimate = anchorTerms == null ? 0 : anchorTerms.variance(coefficients);
    return moments != null && estimate > 0 ? moments.variance(coefficients) / estimate : 1;
  }

  /** How many scenarios are worth one that is independent: above 1 where they share periods. */
  private double dependence(double[] coefficients) {
    double ratio = hasPeriods() ? calibration(coefficients) : 1;
    return ratio > 1 && Double.isFinite(ratio) ? ratio : 1;
  }

  /** The same for the objective. */
  double dependence() {
    return dependence(coefficients(multipliers));
  }

  private boolean hasPeriods() {
    Moments moments = evaluation.model().sums().moments();
    return moments != null && moments.hasPeriods();
  }

  private double[] only(int term) {
    double[] coefficients = new double[terms.count()];
    coefficients[term] = 1;
    return coefficients;
  }

  private double errorOfTerms(double[] coefficients) {
    return Math.sqrt(terms.variance(coefficients) * calibration(coefficients));
  }

  /** The standard error of the sum of the criteria's figures, each times its factor. */
  double error(double[] factors) {
    return errorOfTerms(coefficients(factors));
  }

  /** The same for such a sum less another mix's, on the same scenarios. */
  double errorOfDifference(double[] factors, ExactEvaluation other, double[] otherFactors) {
    double[] others =
        ScenarioTerms.of(other, evaluation.model()).combined(coefficients(otherFactors));
    double[] differences = terms.combined(coefficients(factors));
    Kernels.addScaled(-1, others, differences, others.length);
    return Math.sqrt(terms.varianceOfMean(differences) * dependence(coefficients(factors)));
  }

  private double[] coefficients(double[] factors) {
    double[] coefficients = new double[terms.count()];
    coefficients[Moments.RESULT] = factors[problem.expectedResult()];
    coefficients[Moments.UTILITY_LOSS] = problem.utilityLoss().isPresent() ? 1 : 0;
    limits().forEach(tail -> coefficients[Moments.FIRST_TAIL + tail] = factors[tail]);
    return coefficients;
  }

  boolean isPriced(int tail) {
    return multipliers[tail] != 0;
  }

  boolean isTooThin(int tail) {
    return tailScenarios[tail] < leastTail(tail) * (1 - 1e-9);
  }

  private double leastTail(int tail) {
    return Math.max(LEAST_TAIL, isPriced(tail) ? freeLines : 0);
  }

  boolean isThin(int tail) {
    double ample = Math.max(AMPLE_TAIL, isPriced(tail) ? AMPLE_TAIL_PER_LINE * freeLines : 0);
    return tailScenarios[tail] < ample * (1 - 1e-9);
  }

  boolean isTied(int tail) {
    ExactFigure found = evaluation.part(tail);
    return optimum
        && isPriced(tail)
        && found.tiedShare() > MANY_TIES
        && found.tiedScenarios() > 2 * (freeLines + 2);
  }

  private boolean restsOnWorstScenario() {
    return IntStream.range(0, problem.tails().size())
        .anyMatch(tail -> problem.isWealth(tail) && isPriced(tail));
  }

  private boolean hasHeavyObjective() {
    double[] coefficients = coefficients(multipliers);
    return IntStream.range(0, heavy.length)
        .anyMatch(term -> heavy[term] && coefficients[term] != 0);
  }

  public @Nullable Double objectiveError() {
    boolean meaningless =
        !Double.isFinite(evaluation.value())
            || scenarios < LEAST_TAIL
            || hasHeavyObjective()
            || restsOnWorstScenario()
            || limits().anyMatch(tail -> isPriced(tail) && isTooThin(tail));
    if (!meaningless && Double.isNaN(lagrangianError)) {
      lagrangianError = error(multipliers);
    }
    return meaningless ? null : finite(lagrangianError);
  }

  /** Never so few that the objective would have no error bar. Null for an objective of 0. */
  public @Nullable Long scenariosForOnePercent(double error) {
    double growth = Math.pow(Interval.Z_95 * error / (0.01 * evaluation.value()), 2);
    growth = Math.max(growth, LEAST_TAIL / scenarios);
    for (int tail : limits().filter(this::isPriced).toArray()) {
      growth = Math.max(growth, leastTail(tail) / tailScenarios[tail]);
    }
    double needed = Math.ceil(growth * evaluation.model().statistics().scenarios() * (1 - 1e-12));
    return needed < Long.MAX_VALUE ? (long) needed : null;
  }

  public @Nullable Double cvarError(int tail) {
    return isTooThin(tail) || heavy[Moments.FIRST_TAIL + tail] ? null : finite(rawCvarError(tail));
  }

  double rawCvarError(int tail) {
    return errorOfTerms(only(Moments.FIRST_TAIL + tail));
  }

  /** The skewness of a CVaR's sampling error. */
  double skewness(int tail) {
    int term = Moments.FIRST_TAIL + tail;
    return terms.skewness(term) * Math.sqrt(dependence(only(term)));
  }

  /** That of the logarithm of its tail's weight, times the slope of the loss in that logarithm. */
  double varError(int tail) {
    return shape().slopeAtVar(tail)
        * Math.sqrt(problem.tails().get(tail).alpha() / tailScenarios[tail]);
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  public ExposureErrors exposures() {
    if (exposures == null) {
      exposures = new ExposureErrors(this);
    }
    return exposures;
  }

  /** Whether some limit with a max has too few scenarios in its tail to be resampled. */
  boolean hasTooThinLimit(List<Limit> posed) {
    return limits().anyMatch(tail -> Double.isFinite(posed.get(tail).max()) && isTooThin(tail));
  }

  private List<String> names(IntPredicate wanted) {
    return limits().filter(wanted).mapToObj(tail -> problem.criteria().get(tail).name()).toList();
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (int tail : limits().filter(this::isThin).toArray()) {
      String name = problem.criteria().get(tail).name();
      int fitted = isPriced(tail) ? freeLines : 0;
      warnings.add(
          Warnings.thinTail(name, tailScenarios[tail], hasPeriods(), fitted, isTooThin(tail)));
    }
    List<String> heavyLimits = names(tail -> heavy[Moments.FIRST_TAIL + tail]);
    if (!heavyLimits.isEmpty() || hasHeavyObjective()) {
      warnings.add(Warnings.heavyTail(heavyLimits));
    }
    if (!names(this::isTied).isEmpty()) {
      warnings.add(Warnings.ties(names(this::isTied)));
    }
    List<String> enforced = names(tail -> problem.cost(tail).hasSide());
    if (optimum && !enforced.isEmpty() && limits().noneMatch(evaluation::binds)) {
      warnings.add(
          Warnings.slack(
              enforced, problem.utilityLoss().isPresent() || limits().anyMatch(this::isPriced)));
    }
    if (restsOnWorstScenario()) {
      warnings.add(Warnings.RUIN);
    }
    exposures().warning().ifPresent(warnings::add);
    return warnings;
  }
}
