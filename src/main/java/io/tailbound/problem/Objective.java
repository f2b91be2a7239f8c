package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to minimise.
 *
 * @param limit the position of the limit whose CVaR is the capital
 * @param minResult a floor on the expected result; negative infinity for none
 * @param utility present just when the kind is {@link Kind#MAX_UTILITY}
 */
public record Objective(
    Kind kind,
    int limit,
    double minResult,
    List<CapitalCost> costOfCapital,
    @Nullable Utility utility)
    implements Serializable {
  public static final Objective MAX_RESULT =
      new Objective(Kind.MAX_RESULT, 0, Double.NEGATIVE_INFINITY, List.of(), null);

  public Objective {
    Check.that(limit >= 0, "limit must be a position", limit);
    Check.range("the expected result", minResult, Double.POSITIVE_INFINITY);
    Check.that(
        (kind == Kind.MAX_UTILITY) == (utility != null),
        "a utility goes with MAX_UTILITY and nothing else",
        kind);
    costOfCapital = List.copyOf(costOfCapital);
  }

  /** The objectives, with costs being the cost of capital plus the cost of turnover. */
  public enum Kind {
    /** Costs less the expected result. */
    MAX_RESULT,
    /** Costs plus the capital. */
    MIN_CVAR,
    /** Costs less the expected result, over the capital. */
    MAX_RORAC,
    /** Costs less the expected utility. */
    MAX_UTILITY
  }
}
