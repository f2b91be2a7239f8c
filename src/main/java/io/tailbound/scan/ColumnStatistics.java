package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The size of a table, and the weighted mean and standard deviation of each line's result.
 *
 * @param scenarios with those of weight 0
 */
public record ColumnStatistics(
    long scenarios, double weight, double squaredWeight, double[] mean, double[] deviation)
    implements Serializable {
  /** A line that varies by less than this share of its mean counts as constant. */
  private static final double CONSTANT = 1e-9;

  private static final double OFFSET_SHARE = 0.125;

  /** The statistics that a sample's weights estimate, for a table of so many scenarios. */
  public static ColumnStatistics of(Sample sample, long scenarios) {
    int width = sample.width();
    double[] weights = sample.importanceWeights();
    double weight = Kernels.sum(weights, sample.size());
    double[] mean = new double[width];
    sample.addRows(weights, mean);
    Arrays.setAll(mean, line -> mean[line] / weight);
    double[] squares = sample.matrix().squaresAbout(mean, weights);
    double[] deviation =
        Arrays.stream(squares).map(sum -> Math.sqrt(Math.max(sum, 0) / weight)).toArray();
    ColumnStatistics statistics =
        new ColumnStatistics(
            scenarios, weight, Kernels.dot(weights, sample.weights()), mean, deviation);
    return sample.isSparse() ? statistics.coveringOffsets(sample.matrix().offsets()) : statistics;
  }

  /**
   * A sparse table sums its offsets apart from its cells, so rounding goes by the size of those
   * even where the two always cancel. The deviation is raised to keep such a line's rounding within
   * the certificate's allowance. It stays as it is for a line whose cells are mostly empty, unless
   * its losses are very small beside its premium.
   */
  ColumnStatistics coveringOffsets(double[] offsets) {
    double[] raised = new double[mean.length];
    for (int line = 0; line < raised.length; line++) {
      double size = Math.max(Math.abs(offsets[line]), Math.abs(offsets[line] - mean[line]));
      raised[line] = Math.max(deviation[line], OFFSET_SHARE * size);
    }
    return new ColumnStatistics(scenarios, weight, squaredWeight, mean, raised);
  }

  /**
   * What a line's values are divided by to standardise them. Any positive number would be correct,
   * but the standard deviation keeps the fewest rows.
   */
  public double spread(int line) {
    double spread = Math.max(deviation[line], CONSTANT * Math.abs(mean[line]));
    return spread > 0 ? spread : 1;
  }

  /** The same spreads about means of 0, which standardise the losses of events. */
  ColumnStatistics aboutZero() {
    double[] spreads = new double[mean.length];
    Arrays.setAll(spreads, this::spread);
    return new ColumnStatistics(scenarios, weight, squaredWeight, new double[mean.length], spreads);
  }

  /** The typical size of a line's result per unit; 0 for a line of zeros. */
  public double magnitude(int line) {
    return Math.max(deviation[line], Math.abs(mean[line]));
  }

  /** The typical size of the result of these lines in a mix, were they independent. */
  public double size(double[] exposures, int[] lines) {
    double sum = 0;
    for (int line : lines) {
      double part = exposures[line] * magnitude(line);
      sum += part * part;
    }
    return Math.sqrt(sum);
  }

  /** The expected result of these lines in a mix. */
  public double expectedResult(double[] exposures, int[] lines) {
    double sum = 0;
    for (int line : lines) {
      sum += exposures[line] * mean[line];
    }
    return sum;
  }

  /** The number of equally weighted scenarios that would be as informative. */
  public double effectiveScenarios() {
    return weight * weight / squaredWeight;
  }
}
