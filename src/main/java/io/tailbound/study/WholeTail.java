package io.tailbound.study;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The exact VaR and CVaR of some losses, which are all held. */
record WholeTail(double valueAtRisk, double cvar) {
  /** Relative. It forgives the rounding of 1 - alpha, where the tail is a whole number of rows. */
  private static final double ROUNDING = 1e-10;

  /** One loss in so many is read to guess at a cut below the VaR. */
  private static final int STRIDE = 64;

  /** Null weights are all equal. */
  static WholeTail of(double[] losses, double @Nullable [] weights, double alpha) {
    double total = weights == null ? losses.length : Kernels.sum(weights, weights.length);
    double tail = (1 - alpha) * total;
    WholeTail found = fromCut(losses, weights, tail, guessCut(losses, alpha));
    return found != null
        ? found
        : Objects.requireNonNull(fromCut(losses, weights, tail, Double.NEGATIVE_INFINITY));
  }

  /** A loss that about twice the tail's share of the rows reach. */
  private static double guessCut(double[] losses, double alpha) {
    double[] some = new double[(losses.length - 1) / STRIDE + 1];
    Arrays.setAll(some, k -> losses[k * STRIDE]);
    int rank = (int) (Math.max(0, 2 * alpha - 1) * some.length);
    return Quickselect.smallest(some, some.length, rank);
  }

  /** Looks only at the losses from the cut up. Returns null if the VaR may be below them. */
  private static @Nullable WholeTail fromCut(
      double[] losses, double @Nullable [] weights, double tail, double cut) {
    int[] rows = Kernels.where(losses.length, row -> losses[row] >= cut);
    double[] kept = Kernels.gather(losses, rows);
    double[] keptWeights = new double[rows.length];
    Arrays.setAll(keptWeights, k -> weights == null ? 1 : weights[rows[k]]);
    double above = (1 + ROUNDING) * tail;
    if (rows.length < losses.length && Kernels.sum(keptWeights, rows.length) <= above) {
      return null;
    }
    double valueAtRisk = Quickselect.withWeightAbove(kept, keptWeights, above);
    double excess = 0;
    for (int k = 0; k < kept.length; k++) {
      excess += keptWeights[k] * Math.max(kept[k] - valueAtRisk, 0);
    }
    return new WholeTail(valueAtRisk, valueAtRisk + excess / tail);
  }
}
