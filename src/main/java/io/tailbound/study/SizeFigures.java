package io.tailbound.study;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The replications of one sample size.
 *
 * @param runs the number of runs, including those that failed
 * @param failed the runs that found no optimum; the other figures leave them out
 * @param objective null where every run failed
 * @param exposures one for each line; empty where every run failed
 * @param limits one for each limit of the problem
 * @param expectedResult null where every run failed
 * @param gain over the book in force; null where no run has one, estimated or true
 * @param riskAdjustedGain likewise
 */
public record SizeFigures(
    long rows,
    int runs,
    int failed,
    @Nullable Spread objective,
    List<Spread> exposures,
    List<LimitHeld> limits,
    @Nullable Means expectedResult,
    @Nullable GainCovered gain,
    @Nullable GainCovered riskAdjustedGain) {

  /**
   * How the chosen mixes keep a limit under the population. A use is the mean, over the runs that
   * have it, of the capped figure divided by max. It is null unless max is above 0.
   *
   * @param share of the runs with an optimum, those whose true VaR or CVaR is at most max; null for
   *     a limit with no max, or where that figure was not measured
   * @param exact false where the true figure is estimated on a much larger, fresh sample
   * @param estimatedUse what the runs estimated for fresh scenarios
   */
  public record LimitHeld(
      String name,
      @Nullable Double confidence,
      @Nullable Double share,
      boolean exact,
      @Nullable Double tableUse,
      @Nullable Double estimatedUse,
      @Nullable Double trueUse) {}

  /**
   * The means of one figure of the chosen mixes, each over the runs that have it.
   *
   * @param tableMean on the runs' own tables
   * @param estimates the runs that gave an estimate for fresh scenarios
   */
  public record Means(
      double tableMean, @Nullable Double estimatedMean, @Nullable Double trueMean, int estimates) {}

  /**
   * How well the runs estimated a gain, whose true value differs from one run's mix to the next.
   *
   * @param intervals the runs with both a 95% interval and a true gain
   * @param coverage the share of those intervals that hold their true gain; null with none
   */
  public record GainCovered(
      @Nullable Double estimatedMean,
      @Nullable Double trueMean,
      int intervals,
      @Nullable Double coverage) {}
}
