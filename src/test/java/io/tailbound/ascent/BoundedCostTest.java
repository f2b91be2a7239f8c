package io.tailbound.ascent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;

class BoundedCostTest {
  /** One double above 1, this tier's slope is already 2e-8. Any lesser pull is its own balance. */
  @Test
  void theMultiplierFollowsASlightPullAtTheStartOfASteepTier() {
    BoundedCost cost =
        new BoundedCost(
            Double.NEGATIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            0,
            List.of(new BoundedCost.Tier(1, 1, 1.5)));

    for (double pull : new double[] {1e-10, 1e-9, 1e-8}) {
      assertThat(cost.update(pull, 1, 1, 0, Double.POSITIVE_INFINITY).multiplier())
          .isCloseTo(pull, within(1e-15));
    }
  }
}
