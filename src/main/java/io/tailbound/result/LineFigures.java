package io.tailbound.result;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One line of a mix.
 *
 * @param capital its Euler share of the capital, with tied boundary scenarios treated alike
 * @param returnOnCapital expected result over that share; null unless the share is above 0
 * @param bound the bound that the exposure sits on
 * @param boundMultiplier the rise in the objective per unit of that bound
 * @param entryPremium for a line held at 0, the extra premium per unit below which it stays out
 * @param breached whether the exposure is outside its bounds
 */
public record LineFigures(
    String name,
    double exposure,
    double expectedResult,
    double capital,
    @Nullable Double returnOnCapital,
    Bound bound,
    @Nullable Double boundMultiplier,
    @Nullable Double entryPremium,
    @Nullable Double stdError,
    boolean breached)
    implements Serializable {

  public @Nullable Interval interval() {
    return Interval.around(exposure, stdError);
  }

  /** Where an exposure stands. A locked line has its min equal to its max. */
  public enum Bound {
    NONE,
    MIN,
    MAX,
    LOCKED
  }
}
