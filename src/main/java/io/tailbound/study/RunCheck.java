package io.tailbound.study;

import io.tailbound.result.Estimate;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Gain;
import io.tailbound.result.Interval;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a run said of its mix, beside what is true of that mix under the population.
 *
 * @param interval the run's 95% interval for the true optimum
 * @param limits one for each limit
 */
public record RunCheck(
    @Nullable Interval interval,
    Compared objective,
    Compared expectedResult,
    List<LimitCheck> limits,
    GainCheck gain,
    GainCheck riskAdjustedGain)
    implements Serializable {

  /**
   * One figure of a mix.
   *
   * @param table on the run's own table
   * @param fresh as the run estimated it for fresh scenarios; null where it gave no estimate
   * @param truth null where it was not measured
   */
  public record Compared(double table, @Nullable Double fresh, @Nullable Double truth)
      implements Serializable {}

  /**
   * One limit. The last three components are those of the run's {@link LimitFigures}.
   *
   * @param capped the figure that its max caps: the VaR or the CVaR
   */
  public record LimitCheck(
      Compared capped,
      @Nullable Double trueCvar,
      @Nullable Double stdError,
      @Nullable Double margin,
      @Nullable Double multiplier)
      implements Serializable {}

  /** A gain over the book in force. Either side is null where there is none. */
  public record GainCheck(@Nullable Estimate estimate, @Nullable Double truth)
      implements Serializable {}

  static RunCheck of(
      Mix mix, TrueFigures truth, @Nullable Mix inForce, @Nullable TrueFigures trueInForce) {
    FreshFigures fresh = mix.fresh();
    Gain estimated = mix.gain();
    double gain = Double.NaN;
    double adjusted = Double.NaN;
    if (inForce != null && trueInForce != null) {
      gain = trueInForce.objective() - truth.objective();
      adjusted = gain - hiddenCost(mix, truth, inForce, trueInForce);
    }
    return new RunCheck(
        mix.objective().interval(),
        new Compared(
            Objects.requireNonNull(mix.objective().value()),
            fresh == null ? null : fresh.objective(),
            known(truth.objective())),
        new Compared(
            mix.expectedResult(),
            fresh == null ? null : fresh.expectedResult(),
            known(truth.expectedResult())),
        limits(mix, truth),
        new GainCheck(estimated == null ? null : estimated.objective(), known(gain)),
        new GainCheck(estimated == null ? null : estimated.riskAdjusted(), known(adjusted)));
  }

  private static List<LimitCheck> limits(Mix mix, TrueFigures truth) {
    FreshFigures fresh = mix.fresh();
    List<LimitCheck> checks = new ArrayList<>();
    for (int at = 0; at < mix.limits().size(); at++) {
      LimitFigures limit = mix.limits().get(at);
      Double estimate = fresh == null ? null : fresh.limits().get(at);
      checks.add(
          new LimitCheck(
              new Compared(limit.value(), estimate, known(truth.capped(at))),
              known(truth.cvars()[at]),
              limit.stdError(),
              limit.margin(),
              limit.multiplier()));
    }
    return checks;
  }

  /** The rise in tail loss that the run's table does not show, at each limit's multiplier. */
  private static double hiddenCost(
      Mix mix, TrueFigures truth, Mix inForce, TrueFigures trueInForce) {
    double cost = 0;
    for (int at = 0; at < mix.limits().size(); at++) {
      LimitFigures limit = mix.limits().get(at);
      Double multiplier = limit.multiplier();
      if (multiplier == null) {
        return Double.NaN;
      }
      double hidden = truth.capped(at) - limit.value();
      double hiddenInForce = trueInForce.capped(at) - inForce.limits().get(at).value();
      // A limit with no price need not have been measured.
      cost += multiplier == 0 ? 0 : multiplier * (hidden - hiddenInForce);
    }
    return cost;
  }

  private static @Nullable Double known(double figure) {
    return Double.isFinite(figure) ? figure : null;
  }
}
