package io.tailbound.inference;

import io.tailbound.linalg.Quickselect;
import io.tailbound.scan.Sample;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Tells whether a quantity's upper tail is too heavy for a normal approximation. */
final class HeavyTail {
  private static final double LEAST_ROWS = 50;

  /** Under an infinite variance, one scenario holds a fair share of the sum of squares. */
  private static final double DOMINANT_SHARE = 0.05;

  /** A line is taken to be capped if so many of its largest losses are equal, of so many. */
  private static final int AT_CAP = 3;

  private static final int LARGEST = 30;

  /** A year may exhaust a layer more than once, but no loss may be over this many times the cap. */
  private static final double MOST_CAPS = 3.5;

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

  /**
   * Whether the most extreme row comes mostly from a line with a cap, as a layer's limit is. A few
   * large layers make a jump in the book's tail, which Hill's estimate takes for a heavy one.
   *
   * @param means those of the lines' results
   * @param dependence how many scenarios are worth one that is independent
   */
  static boolean isCapped(
      Sample rows, double[] values, double[] exposures, double[] means, double dependence) {
    int worst = largest(values.length, row -> values[row]);
    IntToDoubleFunction deviation = line -> rows.value(worst, line) - means[line];
    int line = largest(means.length, j -> Math.abs(exposures[j] * deviation.applyAsDouble(j)));
    double sign = Math.signum(deviation.applyAsDouble(line));
    double[] own =
        IntStream.range(0, values.length)
            .mapToDouble(row -> -sign * (rows.value(row, line) - means[line]))
            .filter(loss -> loss < 0)
            .sorted()
            .limit((long) (LARGEST * dependence))
            .toArray();
    int apart = (int) Math.ceil(AT_CAP * dependence) - 1;
    return IntStream.range(apart, own.length)
        .anyMatch(k -> own[k] == own[k - apart] && own[0] >= MOST_CAPS * own[k]);
  }

  private static int largest(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count)
        .reduce((a, b) -> value.applyAsDouble(b) > value.applyAsDouble(a) ? b : a)
        .orElseThrow();
  }

  /**
   * Whether the tail index looks under 2.5. A mean of such values nears its normal law so slowly
   * that its 95% interval covers far less often, even with 100,000 scenarios.
   */
  static boolean slowsConvergence(ScenarioTerms terms, double[] centred, double scenarios) {
    return hillLessError(terms, centred, scenarios, 1) > 0.4;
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
