package io.tailbound.inference;

import io.tailbound.linalg.Quickselect;
import java.util.Arrays;

/** Tells whether a quantity's upper tail is so heavy that its variance looks infinite. */
final class HeavyTail {
  private static final double LEAST_ROWS = 50;

  /** Under an infinite variance, one scenario holds a fair share of the sum of squares. */
  private static final double DOMINANT_SHARE = 0.05;

  private HeavyTail() {}

  /**
   * The values are centred, one for each row of the terms.
   *
   * @param dependence how many scenarios are worth one that is independent
   */
  static boolean looksInfinite(
      ScenarioTerms terms, double[] values, double scenarios, double dependence) {
    double squares = 0;
    double largest = 0;
    for (int row = 0; row < values.length; row++) {
      double square = terms.squaredShare(row) * values[row] * values[row];
      squares += square;
      if (values[row] > 0) {
        largest =
            Math.max(
                largest,
                square * terms.rows().weights()[row] / terms.rows().importanceWeights()[row]);
      }
    }
    return dependence * largest > DOMINANT_SHARE * squares
        && hillLessError(terms, values, scenarios / dependence, dependence) > 0.5;
  }

  /** Hill's estimate of one over the tail index, less its standard error. */
  private static double hillLessError(
      ScenarioTerms terms, double[] values, double scenarios, double dependence) {
    double top = Math.min(0.05, Math.max(LEAST_ROWS / scenarios, 1 / Math.sqrt(scenarios)));
    double[] shares = new double[values.length];
    Arrays.setAll(shares, terms::share);
    double threshold = Quickselect.withWeightAbove(values, shares, top);
    double share = 0;
    double squares = 0;
    double logs = 0;
    for (int row = 0; threshold > 0 && row < values.length; row++) {
      if (values[row] > threshold) {
        share += shares[row];
        squares += shares[row] * shares[row];
        logs += shares[row] * Math.log(values[row] / threshold);
      }
    }
    return share > 0 ? logs / share * (1 - Math.sqrt(dependence * squares) / share) : 0;
  }
}
