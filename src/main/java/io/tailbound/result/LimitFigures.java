package io.tailbound.result;

import java.io.Serializable;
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
    @Nullable Double marginCost)
    implements Serializable {
  public @Nullable Interval interval() {
    return Interval.around(cvar, stdError);
  }
}
