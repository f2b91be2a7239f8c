package io.tailbound.inference;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;

/**
 * By how much the figures of a fitted mix on fresh scenarios exceed those on the table that it was
 * fitted to, on average. It is below 0 for the expected result, which the table overstates.
 *
 * @param values one for each criterion's figure, and then as many again for the limits' VaRs
 * @param errors the standard error of each that comes from the resampling
 * @param resampled false for the sandwich estimate, which draws nothing and has no VaRs
 */
record Optimism(double[] values, double[] errors, boolean resampled) {

  /** The sandwich estimate of each criterion's figure. */
  static Optimism of(double[] figures) {
    return new Optimism(
        Arrays.copyOf(figures, 2 * figures.length), new double[2 * figures.length], false);
  }

  /** The position of a limit's VaR, among the values for so many criteria. */
  static int valueAtRisk(int tail, int criteria) {
    return criteria + tail;
  }

  /** The optimism of the sum of the criteria's figures, each times its factor. */
  double weighedBy(double[] factors) {
    return Kernels.dot(values, factors);
  }

  /** That of the same fit, at this multiple of its size. */
  Optimism times(double factor) {
    return new Optimism(
        Arrays.stream(values).map(each -> factor * each).toArray(),
        Arrays.stream(errors).map(each -> factor * each).toArray(),
        resampled);
  }
}
