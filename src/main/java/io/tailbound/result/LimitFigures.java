package io.tailbound.result;

import io.tailbound.problem.LossBasis;
import io.tailbound.problem.RiskMeasure;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One limit, measured on a mix.
 *
 * @param max null for a limit that is not enforced
 * @param valueAtRisk the lower alpha-quantile of the loss
 * @param multiplier the fall in the objective per unit of max
 * @param stdError of the CVaR of this mix
 * @param margin how far the limit was tightened to meet its confidence; null without one
 * @param marginCost the rise in the objective that the margin caused
 * @param measure the figure that max caps, and that binding and breached speak of
 * @param exceedance the loss that this limit measures, by rising return period; may be empty
 * @param drivingEvents the events that add most to the CVaR, largest first; may be empty
 */
public record LimitFigures(
    String name,
    double alpha,
    @Nullable Double max,
    double valueAtRisk,
    double cvar,
    @Nullable Double multiplier,
    @Nullable Double stdError,
    boolean binding,
    boolean breached,
    @Nullable Double confidence,
    @Nullable Double margin,
    @Nullable Double marginCost,
    LossBasis basis,
    RiskMeasure measure,
    List<Mix.ReturnPeriodLoss> exceedance,
    List<DrivingEvent> drivingEvents)
    implements Serializable {
  /** The figures of a limit on the aggregate CVaR, with no curve and no events. */
  public LimitFigures(
      String name,
      double alpha,
      @Nullable Double max,
      double valueAtRisk,
      double cvar,
      @Nullable Double multiplier,
      @Nullable Double stdError,
      boolean binding,
      boolean breached,
      @Nullable Double confidence,
      @Nullable Double margin,
      @Nullable Double marginCost) {
    this(
        name,
        alpha,
        max,
        valueAtRisk,
        cvar,
        multiplier,
        stdError,
        binding,
        breached,
        confidence,
        margin,
        marginCost,
        LossBasis.AGGREGATE,
        RiskMeasure.CVAR,
        List.of(),
        List.of());
  }

  /** The figure that max caps: the VaR or the CVaR. */
  public double value() {
    return measure == RiskMeasure.VAR ? valueAtRisk : cvar;
  }

  /** The 95% interval of the CVaR, whatever the measure. */
  public @Nullable Interval interval() {
    return Interval.around(cvar, stdError);
  }
}
