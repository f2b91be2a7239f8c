package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cap on the CVaR of a loss, which is its mean over the worst (1 - alpha) share of scenarios, or
 * on its VaR.
 *
 * @param max infinity for a limit that is measured but not enforced
 * @param lines the positions of the lines it covers, ascending and never empty
 * @param aboveMean whether the mean loss is taken off the loss
 * @param confidence the probability with which the true VaR or CVaR must be under max, if one is
 *     asked
 * @param events the rows of the table that count; null for all
 */
public record Limit(
    String name,
    double alpha,
    double max,
    List<Integer> lines,
    boolean aboveMean,
    @Nullable Double confidence,
    LossBasis basis,
    RiskMeasure measure,
    @Nullable EventCondition events)
    implements Serializable {
  public Limit {
    Check.that(alpha > 0 && alpha < 1, "alpha must be above 0 and below 1", alpha);
    Check.range(name, Double.NEGATIVE_INFINITY, max);
    Check.that(!lines.isEmpty(), "a limit must cover a line", lines);
    for (int i = 0; i < lines.size(); i++) {
      Check.that(
          lines.get(i) > (i == 0 ? -1 : lines.get(i - 1)), "lines must ascend from 0", lines);
    }
    if (confidence != null) {
      Check.that(
          confidence > 0 && confidence < 1, "confidence must be above 0 and below 1", confidence);
    }
    Check.that(
        !aboveMean || basis == LossBasis.AGGREGATE, "aboveMean needs the aggregate basis", basis);
    lines = List.copyOf(lines);
  }

  /** A cap on the CVaR of the aggregate loss from all events. */
  public Limit(
      String name,
      double alpha,
      double max,
      List<Integer> lines,
      boolean aboveMean,
      @Nullable Double confidence) {
    this(
        name,
        alpha,
        max,
        lines,
        aboveMean,
        confidence,
        LossBasis.AGGREGATE,
        RiskMeasure.CVAR,
        null);
  }

  /** Whether it is measured event by event. Its loss is then not net of premium. */
  public boolean needsEvents() {
    return basis == LossBasis.OCCURRENCE || events != null;
  }

  public Limit withoutConfidence() {
    return new Limit(name, alpha, max, lines, aboveMean, null, basis, measure, events);
  }

  public Limit withMax(double newMax) {
    return new Limit(name, alpha, newMax, lines, aboveMean, confidence, basis, measure, events);
  }
}
