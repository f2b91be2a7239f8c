package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.result.Interval;
import io.tailbound.result.Mix;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.Moments;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.ExactFigure;
import io.tailbound.solver.Prices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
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

  /** The sandwich is cubic in the free lines. Beyond this many it would outlast the solve. */
  private static final int MOST_FREE_LINES = 600;

  /** Relative to a normal law's. A nearly flat direction would make the estimate explode. */
  private static final double MOST_OPTIMISM = 5;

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
  private @Nullable Sandwich sandwich;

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
  private static double[] slopes(ExactEvaluation evaluation) {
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

  private IntStream limits() {
    return IntStream.range(0, problem.tails().size()).filter(tail -> !problem.isWealth(tail));
  }

  private boolean isHeavy(int term, double[] values, double sign) {
    double[] centred = terms.centred(values);
    Arrays.setAll(centred, row -> sign * centred[row]);
    return HeavyTail.looksInfinite(terms, centred, scenarios, dependence(only(term)));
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

  private boolean hasPeriods() {
    Moments moments = evaluation.model().sums().moments();
    return moments != null && moments.hasPeriods();
  }

  private double[] only(int term) {
    double[] coefficients = new double[terms.count()];
    coefficients[term] = 1;
    return coefficients;
  }

  private double error(double[] coefficients) {
    return Math.sqrt(terms.variance(coefficients) * calibration(coefficients));
  }

  private double[] lagrangian() {
    double[] coefficients = new double[terms.count()];
    coefficients[Moments.RESULT] = multipliers[problem.expectedResult()];
    coefficients[Moments.UTILITY_LOSS] = 1;
    limits().forEach(tail -> coefficients[Moments.FIRST_TAIL + tail] = multipliers[tail]);
    return coefficients;
  }

  private boolean isPriced(int tail) {
    return multipliers[tail] != 0;
  }

  private boolean isTooThin(int tail) {
    return tailScenarios[tail] < leastTail(tail) * (1 - 1e-9);
  }

  private double leastTail(int tail) {
    return Math.max(LEAST_TAIL, isPriced(tail) ? 2 * freeLines : 0);
  }

  private boolean isThin(int tail) {
    double ample = Math.max(AMPLE_TAIL, isPriced(tail) ? AMPLE_TAIL_PER_LINE * freeLines : 0);
    return tailScenarios[tail] < ample * (1 - 1e-9);
  }

  private boolean isTied(int tail) {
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
    double[] coefficients = lagrangian();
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
    return meaningless ? null : finite(error(lagrangian()));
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

  private double rawCvarError(int tail) {
    return error(only(Moments.FIRST_TAIL + tail));
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  /**
   * For each line; null for one that a bound or the constraints fix, and for all where the estimate
   * does not hold.
   */
  public List<@Nullable Double> exposureErrors() {
    List<@Nullable Double> errors = new ArrayList<>(Collections.nCopies(problem.lines(), null));
    if (objectiveError() == null || !supportsSandwich() || !sandwich().isUnique()) {
      return errors;
    }
    // The overview keeps no periods, so the exposures borrow the objective's allowance for them.
    double dependence = dependence(lagrangian());
    boolean[] fixed = sandwich().fixedLines();
    for (int line = 0; line < problem.lines(); line++) {
      if (Sandwich.isFree(evaluation, multipliers, line) && !fixed[line]) {
        errors.set(line, finite(Math.sqrt(sandwich().variance(line) * dependence)));
      }
    }
    return errors;
  }

  private boolean supportsSandwich() {
    return optimum
        && freeLines <= MOST_FREE_LINES
        && !restsOnEvents()
        && limits().noneMatch(tail -> isPriced(tail) && (isThin(tail) || isTied(tail)));
  }

  /** The sandwich knows nothing of how a year's largest event changes with the mix. */
  private boolean restsOnEvents() {
    return limits().anyMatch(tail -> isPriced(tail) && problem.tails().get(tail).usesEvents());
  }

  private Sandwich sandwich() {
    if (sandwich == null) {
      sandwich = new Sandwich(evaluation, multipliers, terms);
    }
    return sandwich;
  }

  /** How far under a limit the sample CVaR must be for the true one to be under it too. */
  public double margin(int tail, double confidence) {
    double normal = NormalDistribution.of(0, 1).inverseCumulativeProbability(confidence);
    // Cornish-Fisher: a sample that misses the worst losses understates its own error as well.
    int term = Moments.FIRST_TAIL + tail;
    double skewness = terms.skewness(term) * Math.sqrt(dependence(only(term)));
    double quantile = normal + skewness * (2 * normal * normal + 1) / 6;
    double optimism = optimism(tail);
    // The optimism varies from table to table too, as a chi-square on the fitted lines does.
    double spread =
        Math.hypot(rawCvarError(tail), optimism * Math.sqrt(2.0 / Math.max(1, freeLines)));
    return Math.max(0, quantile * spread + optimism);
  }

  private double optimism(int tail) {
    if (!optimum || !isPriced(tail)) {
      return 0;
    }
    // For a normal law, each fitted line flatters the CVaR by one tail scenario's mean excess.
    ExactFigure found = evaluation.part(tail);
    double normal =
        freeLines
            * (found.value() - evaluation.meanTakenOff(tail) - found.valueAtRisk())
            / tailScenarios[tail];
    if (isTooThin(tail)
        || freeLines > MOST_FREE_LINES
        || restsOnEvents()
        || !sandwich().isUnique()) {
      return normal;
    }
    double estimate = sandwich().optimism(tail) * dependence(only(Moments.FIRST_TAIL + tail));
    return Math.min(estimate, MOST_OPTIMISM * normal);
  }

  /**
   * Warns if a search has fitted too many lines to a limit's tail. It has no prices, so {@link
   * #warnings} takes its mix as a given one.
   */
  public Optional<String> searchedTailWarning(int tail) {
    double[] unpriced = new double[multipliers.length];
    unpriced[problem.turnover()] = 1;
    long fitted =
        Arrays.stream(problem.tails().get(tail).lines())
            .filter(line -> Sandwich.isFree(evaluation, unpriced, line))
            .count();
    return tailScenarios[tail] < AMPLE_TAIL_PER_LINE * fitted
        ? Optional.of(Warnings.fittedTail(problem.criteria().get(tail).name(), fitted))
        : Optional.empty();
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
    if (optimum && freeLines > MOST_FREE_LINES) {
      warnings.add(Warnings.manyLines(freeLines, MOST_FREE_LINES));
    } else if (supportsSandwich() && !sandwich().isUnique()) {
      warnings.add(Warnings.NOT_UNIQUE);
    }
    return warnings;
  }
}
