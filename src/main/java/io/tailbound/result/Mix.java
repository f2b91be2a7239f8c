package io.tailbound.result;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one mix of lines. Results are gains, and capital is a loss. Multipliers and the
 * exposures' standard errors are null for a mix that is not a proven optimum.
 *
 * @param capital the CVaR of the objective's limit
 * @param costs the cost of capital plus the cost of turnover
 * @param returnOnCapital (expected result - costs) / capital; null unless capital is above 0
 * @param constraints the problem's constraints, in its order
 * @param turnover present when there is a book in force
 * @param minResult present when the objective has a floor on the expected result
 * @param exceedance the loss that the capital's limit measures, by rising return period
 * @param exceedanceExact false when that curve is estimated from a sample of the scenarios
 */
public record Mix(
    ObjectiveFigures objective,
    double expectedResult,
    double capital,
    double costs,
    @Nullable Double returnOnCapital,
    List<LineFigures> lines,
    List<LimitFigures> limits,
    List<ConstraintFigures> constraints,
    @Nullable ConstraintFigures turnover,
    @Nullable ConstraintFigures minResult,
    List<ReturnPeriodLoss> exceedance,
    boolean exceedanceExact)
    implements Serializable {

  /** The loss that is exceeded once in so many scenarios. */
  public record ReturnPeriodLoss(double returnPeriod, double loss) implements Serializable {}
}
