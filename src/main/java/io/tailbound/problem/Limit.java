package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A cap on the CVaR of the loss: its mean over the worst (1 - alpha) share of scenarios.
 *
 * @param max infinity for a limit that is measured but not enforced
 * @param lines the positions of the lines it covers, ascending and never empty
 * @param aboveMean whether the mean loss is taken off the loss
 * @param confidence the probability with which the true CVaR must be under max, if one is asked
 */
public record Limit(
    String name,
    double alpha,
    double max,
    List<Integer> lines,
    boolean aboveMean,
    @Nullable Double confidence)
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
    lines = List.copyOf(lines);
  }

  public Limit withoutConfidence() {
    return new Limit(name, alpha, max, lines, aboveMean, null);
  }

  public Limit withMax(double newMax) {
    return new Limit(name, alpha, newMax, lines, aboveMean, confidence);
  }
}
