package io.tailbound.result;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The objective, which is always minimised.
 *
 * @param value null where it is undefined: a return on no capital, or a utility of ruin
 * @param lowerBound no feasible mix does better
 * @param gap the relative distance from the value down to the lower bound
 * @param scenariosForOnePercent how many scenarios would bring the interval within 1% of the value
 */
public record ObjectiveFigures(
    @Nullable Double value,
    @Nullable Double lowerBound,
    @Nullable Double gap,
    @Nullable Double stdError,
    @Nullable Long scenariosForOnePercent)
    implements Serializable {
  public @Nullable Interval interval() {
    return Interval.around(value, stdError);
  }
}
