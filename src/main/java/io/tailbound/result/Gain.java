package io.tailbound.result;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What a mix gains over the book in force on fresh scenarios, net of the optimism. Both are
 * measured on the same scenarios, so the error that they share cancels.
 *
 * @param objective the fall in the objective, so that a positive gain is an improvement
 * @param riskAdjusted the same, less the cost of the rise in tail loss that the table does not
 *     show, at each limit's multiplier. It is null where no limit has a multiplier
 */
public record Gain(Estimate objective, @Nullable Estimate riskAdjusted) implements Serializable {

  /** The estimate that decides whether the change is real: the risk-adjusted one, if any. */
  public Estimate judged() {
    return riskAdjusted == null ? objective : riskAdjusted;
  }

  public Finding finding() {
    Interval interval = judged().interval();
    if (interval.low() > 0) {
      return Finding.BETTER;
    }
    return interval.high() < 0 ? Finding.WORSE : Finding.UNCLEAR;
  }

  /** Whether the 95% interval of the judged gain lies above 0, holds it, or lies below it. */
  public enum Finding {
    BETTER,
    UNCLEAR,
    WORSE
  }
}
