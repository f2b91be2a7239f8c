package io.tailbound.result;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one mix of lines. Results are gains, and capital is a loss. Multipliers and the
 * exposures' standard errors are null for a mix that is not a proven optimum, and with whole
 * numbers or a VaR limit.
 *
 * @param capital the CVaR of the objective's limit
 * @param costs the cost of capital plus the cost of turnover
 * @param returnOnCapital (expected result - costs) / capital; null unless capital is above 0
 * @param constraints the problem's constraints, in its order
 * @param turnover present when there is a book in force
 * @param minResult present when the objective has a floor on the expected result
 * @param exceedance the loss that the capital's limit measures, by rising return period
 * @param exceedanceExact false when that curve is estimated from a sample of the scenarios
 * @param changes the number of lines that differ from the book in force; present under max_changes
 * @param occurrenceExceedance the whole book's largest event loss, by rising return period; empty
 *     without events
 * @param aggregateExceedance the same for its aggregate loss, net of premium
 * @param fresh null for a mix that was given, and where no estimate can be trusted
 * @param gain null without a book in force, for that book itself, and where no estimate can be
 *     trusted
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
    boolean exceedanceExact,
    @Nullable ConstraintFigures changes,
    List<ReturnPeriodLoss> occurrenceExceedance,
    List<ReturnPeriodLoss> aggregateExceedance,
    @Nullable FreshFigures fresh,
    @Nullable Gain gain)
    implements Serializable {

  /** A mix with no cap on its changes, no occurrence curve and no estimates for fresh scenarios. */
  public Mix(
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
      boolean exceedanceExact) {
    this(
        objective,
        expectedResult,
        capital,
        costs,
        returnOnCapital,
        lines,
        limits,
        constraints,
        turnover,
        minResult,
        exceedance,
        exceedanceExact,
        null,
        List.of(),
        List.of(),
        null,
        null);
  }

  /** The loss that is exceeded once in so many scenarios. */
  public record ReturnPeriodLoss(double returnPeriod, double loss) implements Serializable {}
}
