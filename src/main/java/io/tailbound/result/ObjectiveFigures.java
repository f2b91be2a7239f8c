package io.tailbound.result;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The objective, which is always minimised.
 *
 * @param value null where it is undefined: a return on no capital, or a utility of ruin
 * @param lowerBound no feasible mix does better. Under max-rorac that holds for the mixes with at
 *     least this one's capital: for a mix with 1/k of it, the gap may be k times as large
 * @param gap the value less the lower bound, over the size of the value. For a value near 0, it is
 *     over a thousandth of the objective's typical size instead
 * @param scenariosForOnePercent how many scenarios would bring the interval within 1% of the value
 * @param fractionalValue the best objective without the whole-number rules; null where there are
 *     none
 * @param interval the 95% interval of the optimum under the model, or of a given mix's objective.
 *     An optimum on a table is too good on average, so its interval is not centred on the value
 */
public record ObjectiveFigures(
    @Nullable Double value,
    @Nullable Double lowerBound,
    @Nullable Double gap,
    @Nullable Double stdError,
    @Nullable Long scenariosForOnePercent,
    @Nullable Double fractionalValue,
    @Nullable Interval interval)
    implements Serializable {
  /** The objective of a problem with no whole numbers, with an interval about its value. */
  public ObjectiveFigures(
      @Nullable Double value,
      @Nullable Double lowerBound,
      @Nullable Double gap,
      @Nullable Double stdError,
      @Nullable Long scenariosForOnePercent) {
    this(
        value,
        lowerBound,
        gap,
        stdError,
        scenariosForOnePercent,
        null,
        Interval.around(value, stdError));
  }
}
