package io.tailbound.study;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The replications of one sample size.
 *
 * @param runs the number of runs, including those that failed
 * @param failed the runs with no proven optimum; the other figures leave them out
 * @param objective null where every run failed
 * @param exposures one for each line; empty where every run failed
 * @param limits one for each limit of the problem
 */
public record SizeFigures(
    long rows,
    int runs,
    int failed,
    @Nullable Spread objective,
    List<Spread> exposures,
    List<LimitHeld> limits) {

  /**
   * How often the chosen mix keeps a limit under the model itself.
   *
   * @param share of the runs with an optimum, those whose true CVaR is at most max; null for a
   *     limit with no max, or where the true CVaR was not measured
   * @param exact false where the true CVaR is estimated on a much larger, fresh sample
   */
  public record LimitHeld(
      String name, @Nullable Double confidence, @Nullable Double share, boolean exact) {}
}
