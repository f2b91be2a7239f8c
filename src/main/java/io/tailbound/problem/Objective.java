package io.tailbound.problem;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@code objective} section: what to minimise.
 *
 * @param limit the position of the limit whose CVaR is the capital
 * @param minResult a floor on the expected result; negative infinity for none
 */
public record Objective(
    ObjectiveKind kind, int limit, double minResult, List<CapitalCost> costOfCapital)
    implements Serializable {
  public static final Objective MAX_RESULT =
      new Objective(new MaxResult(), 0, Double.NEGATIVE_INFINITY, List.of());

  public Objective {
    Check.that(limit >= 0, "limit must be a position", limit);
    Check.range("the expected result", minResult, Double.POSITIVE_INFINITY);
    costOfCapital = List.copyOf(costOfCapital);
  }

  /** The utility of the kind, or null if it has none. */
  public @Nullable Utility utility() {
    return kind.utility();
  }
}
