package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Limit;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.Estimate;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Gain;
import io.tailbound.result.Interval;
import io.tailbound.solver.ExactEvaluation;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * What a mix will give on fresh scenarios, from its sampling error and its optimism. The constants
 * that say so were fitted to studies of catastrophe books, as docs/error-bars.md describes.
 */
public final class FreshEstimate {
  /** An optimism over this share of a figure is material. */
  private static final double MATERIAL = 0.01;

  /** The optimism falls with this power of the number of scenarios. In the limit it is 1. */
  private static final double DECAY = 0.9;

  /** The paper's interval stands while its bias is under this many standard errors. */
  private static final double SLIGHT_BIAS = 0.25;

  /**
   * The true optimum lies this share of the way from a fitted mix's objective on the table to its
   * objective on fresh scenarios. For a smooth problem it is a half.
   */
  private static final double BIAS_SHARE = 0.55;

  /** From table to table, a resampled bias and optimism vary by these shares of themselves. */
  private static final double BIAS_SPREAD = 0.35;

  private static final double OPTIMISM_SPREAD = 0.35;

  /** A margin must hold on the tables that flatter most, which also understate their optimism. */
  private static final double MARGIN_SPREAD = 0.45;

  /** Once the optimism is this share of a tail's depth, its estimate can be off by a half. */
  private static final double MOST_OPTIMISM = 0.3;

  private final SamplingError sampling;
  private final ExactEvaluation evaluation;
  private final CanonicalProblem problem;
  private final List<Limit> limits;
  private final Optimism optimism;
  private final boolean estimated;

  private FreshEstimate(SamplingError sampling, List<Limit> limits, @Nullable Optimism found) {
    this.sampling = sampling;
    this.limits = limits;
    evaluation = sampling.evaluation();
    problem = evaluation.problem();
    estimated = found != null;
    optimism = found == null ? Optimism.of(new double[problem.criteria().size()]) : found;
  }

  /** Of a mix that was not fitted to the table, and so has no optimism. */
  public static FreshEstimate ofGiven(SamplingError sampling, List<Limit> limits) {
    return new FreshEstimate(sampling, limits, null);
  }

  /** Of a convex problem's optimum, or of a mix that was rounded from it. */
  public static FreshEstimate ofOptimum(SamplingError sampling, List<Limit> limits, long seed) {
    return new FreshEstimate(
        sampling,
        limits,
        isNeeded(sampling, limits)
            ? OptimismEstimate.ofOptimum(sampling, onVar(limits), seed)
            : null);
  }

  /** Of a mix that only the same search can fit again. */
  public static FreshEstimate ofSearch(
      SamplingError sampling, List<Limit> limits, Bootstrap.Refit search, long seed) {
    return new FreshEstimate(
        sampling,
        limits,
        isNeeded(sampling, limits)
            ? OptimismEstimate.ofSearch(sampling, onVar(limits), search, seed)
            : null);
  }

  private static int[] onVar(List<Limit> limits) {
    return Kernels.where(limits.size(), tail -> limits.get(tail).measure() == RiskMeasure.VAR);
  }

  /** A margin is better with a doubtful estimate than with none. */
  private static boolean isNeeded(SamplingError sampling, List<Limit> limits) {
    return !sampling.evaluation().isEmptyBook()
        && (hasErrorBars(sampling, limits)
            || limits.stream().anyMatch(limit -> limit.confidence() != null));
  }

  /** A searched mix has no multipliers to tell which tails it was fitted to, so all count. */
  private static boolean hasErrorBars(SamplingError sampling, List<Limit> limits) {
    return sampling.objectiveError() != null
        && (sampling.isOptimum() || !sampling.hasTooThinLimit(limits));
  }

  /** The estimate for a mix that the same search fitted under tighter limits. */
  public FreshEstimate carriedTo(SamplingError other) {
    double depth = sampling.shape().depth(problem.capital());
    double factor = depth > 0 ? other.shape().depth(problem.capital()) / depth : 1;
    return new FreshEstimate(other, limits, estimated ? optimism.times(factor) : null);
  }

  public SamplingError sampling() {
    return sampling;
  }

  /** Whether there is an estimate of the optimism, and it can be trusted. */
  public boolean isTrusted() {
    return estimated && hasErrorBars(sampling, limits) && !isOverfitted();
  }

  /** Why a fitted mix has no estimate, unless a warning of its sampling error says so already. */
  public Optional<String> warning() {
    if (isTrusted() || evaluation.isEmptyBook()) {
      return Optional.empty();
    }
    if (!hasErrorBars(sampling, limits)) {
      return sampling.isOptimum() ? Optional.empty() : Optional.of(Warnings.NO_BARS_TO_RESAMPLE);
    }
    return Optional.of(estimated ? Warnings.OVERFITTED : Warnings.NOT_RESAMPLED);
  }

  private boolean isOnVar(int tail) {
    return limits.get(tail).measure() == RiskMeasure.VAR;
  }

  /** The figure on the table that a limit's max caps. */
  public double capped(int tail) {
    return isOnVar(tail) ? evaluation.valueAtRisk(tail) : evaluation.figures()[tail];
  }

  /** Whether the error of that figure is known. A heavy tail does not affect a VaR's. */
  public boolean hasErrorBar(int tail) {
    return isOnVar(tail) ? !sampling.isTooThin(tail) : sampling.cvarError(tail) != null;
  }

  private int positionOfCapped(int tail) {
    return isOnVar(tail) ? Optimism.valueAtRisk(tail, problem.criteria().size()) : tail;
  }

  private double optimismOfCapped(int tail) {
    return optimism.values()[positionOfCapped(tail)];
  }

  /** Whether the mix is so closely fitted that no resample is like the table. */
  private boolean isOverfitted() {
    return flattening() > 1 + MOST_OPTIMISM;
  }

  /** The limits that have a max or give the capital. The others are only reported. */
  private IntStream decisiveLimits() {
    return IntStream.range(0, limits.size())
        .filter(tail -> tail == problem.capital() || Double.isFinite(limits.get(tail).max()));
  }

  /**
   * How many times deeper a tail is on fresh scenarios than on the table. The standard errors come
   * from the table's tail, so they are too small by as much. The sandwich serves only where that is
   * slight.
   */
  private double flattening(int tail) {
    double depth = sampling.shape().depth(tail);
    boolean known = optimism.resampled() && !sampling.isTooThin(tail) && depth > 0;
    return known ? Math.max(1, 1 + optimism.values()[tail] / depth) : 1;
  }

  private double flattening() {
    return decisiveLimits().mapToDouble(this::flattening).max().orElse(1);
  }

  /** The rise in the objective from the table to fresh scenarios. */
  private double objectiveOptimism() {
    return optimism.weighedBy(SamplingError.slopes(evaluation));
  }

  public FreshFigures figures() {
    double objective = objectiveOptimism();
    int result = problem.expectedResult();
    double largest = share(objective, evaluation.value());
    for (int tail : decisiveLimits().toArray()) {
      largest = Math.max(largest, share(optimismOfCapped(tail), capped(tail)));
    }
    return new FreshFigures(
        evaluation.value() + objective + 0.0,
        evaluation.figures()[result] + optimism.values()[result] + 0.0,
        evaluation.capital() + optimism.values()[problem.capital()] + 0.0,
        IntStream.range(0, limits.size())
            .mapToObj(tail -> capped(tail) + optimismOfCapped(tail) + 0.0)
            .toList(),
        largest > MATERIAL,
        largest > MATERIAL ? scenariosFor(largest) : null);
  }

  /** Only a change for the worse counts, since one for the better is the estimate's noise. */
  private static double share(double optimism, double figure) {
    return optimism > 0 ? optimism / Math.abs(figure) : 0;
  }

  private @Nullable Long scenariosFor(double share) {
    double needed =
        evaluation.model().statistics().scenarios() * Math.pow(share / MATERIAL, 1 / DECAY);
    return needed < 1e18 ? Wording.round(needed, 2, RoundingMode.CEILING).longValue() : null;
  }

  /**
   * The 95% interval of the true optimum. For a mix with no multipliers it is that of the mix's own
   * objective.
   */
  public Interval interval(double error) {
    double bias =
        sampling.isOptimum()
            ? BIAS_SHARE * optimism.weighedBy(sampling.multipliers())
            : objectiveOptimism();
    Estimate estimate =
        bias > SLIGHT_BIAS * error
            ? new Estimate(
                evaluation.value() + bias,
                Math.hypot(flattening() * error, spread(bias, BIAS_SPREAD, 0)))
            : new Estimate(evaluation.value(), error);
    return estimate.interval();
  }

  /**
   * The gain over the book in force.
   *
   * @param sides the multiplier of each criterion's sides, if they are known
   */
  public Gain gain(ExactEvaluation inForce, double @Nullable [] sides) {
    boolean priced =
        sides != null && IntStream.range(0, limits.size()).anyMatch(tail -> sides[tail] != 0);
    return new Gain(
        gainNetOf(inForce, new double[problem.criteria().size()]),
        sides != null && priced ? gainNetOf(inForce, sides) : null);
  }

  private Estimate gainNetOf(ExactEvaluation inForce, double[] sides) {
    if (Arrays.equals(inForce.exposures(), evaluation.exposures())) {
      return new Estimate(0, 0);
    }
    double[] own = SamplingError.slopes(evaluation);
    double[] theirs = SamplingError.slopes(inForce);
    Kernels.addScaled(1, sides, own, own.length);
    Kernels.addScaled(1, sides, theirs, own.length);
    double hidden = Math.max(0, optimism.weighedBy(own));
    double noise = Kernels.dot(optimism.errors(), Arrays.stream(own).map(Math::abs).toArray());
    return new Estimate(
        inForce.value() - evaluation.value() - hidden + 0.0,
        Math.hypot(
            flattening() * sampling.errorOfDifference(own, inForce, theirs),
            spread(hidden, OPTIMISM_SPREAD, noise)));
  }

  /** The standard deviation, from table to table, of an optimism about this estimate of it. */
  private double spread(double estimate, double share, double noise) {
    // The sandwich's varies as a chi-square on the fitted lines does.
    return optimism.resampled()
        ? Math.hypot(share * estimate, noise)
        : estimate * Math.sqrt(2.0 / Math.max(1, sampling.freeLines()));
  }

  /** How far under a limit's max the table's figure must be, for the true one to be under it. */
  public double margin(int tail, double confidence) {
    double normal = NormalDistribution.of(0, 1).inverseCumulativeProbability(confidence);
    // Cornish-Fisher: a sample that misses the worst losses understates its own error as well.
    double skewness = isOnVar(tail) ? 0 : sampling.skewness(tail);
    double quantile = normal + skewness * (2 * normal * normal + 1) / 6;
    double error = isOnVar(tail) ? sampling.varError(tail) : sampling.rawCvarError(tail);
    double hidden = Math.max(0, optimismOfCapped(tail));
    return Math.max(
        0,
        quantile
                * Math.hypot(
                    flattening(tail) * error, spread(hidden, MARGIN_SPREAD, marginNoise(tail)))
            + hidden);
  }

  /** The standard error of a margin that comes from the resampling. */
  public double marginNoise(int tail) {
    return optimism.errors()[positionOfCapped(tail)];
  }
}
