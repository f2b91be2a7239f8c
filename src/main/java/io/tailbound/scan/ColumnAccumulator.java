package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.DenseBatch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Accumulates {@link ColumnStatistics}, with squares taken about the means known before the scan,
 * which avoids cancellation.
 */
final class ColumnAccumulator implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] sums;
  private final double[] squaredScores;
  private long scenarios;
  private double weight;
  private double squaredWeight;

  ColumnAccumulator(int lines) {
    sums = new double[lines];
    squaredScores = new double[lines];
  }

  /** Also sets each row's norm: 1 plus the sum of its squared standard scores. */
  void add(DenseBatch batch, ColumnStatistics reference, double[] norms, double[] scratch) {
    int size = batch.size();
    double[] weights = batch.weights();
    scenarios += size;
    weight += weights == null ? size : Kernels.sum(weights, size);
    squaredWeight += weights == null ? size : Kernels.dot(weights, 0, weights, size);
    Arrays.fill(norms, 0, size, 1);
    for (int line = 0; line < sums.length; line++) {
      double[] column = batch.columns()[line];
      Kernels.squareScores(
          column, reference.mean()[line], 1 / reference.spread(line), scratch, norms, size);
      sums[line] += Kernels.weightedSum(column, weights, size);
      squaredScores[line] += Kernels.weightedSum(scratch, weights, size);
    }
  }

  static ColumnStatistics merge(List<ColumnAccumulator> parts, ColumnStatistics reference) {
    int lines = reference.mean().length;
    ColumnAccumulator all = new ColumnAccumulator(lines);
    for (ColumnAccumulator part : parts) {
      all.scenarios += part.scenarios;
      all.weight += part.weight;
      all.squaredWeight += part.squaredWeight;
      Kernels.addScaled(1, part.sums, all.sums, lines);
      Kernels.addScaled(1, part.squaredScores, all.squaredScores, lines);
    }
    double[] mean = new double[lines];
    double[] deviation = new double[lines];
    for (int line = 0; line < lines; line++) {
      mean[line] = all.sums[line] / all.weight;
      double shift = (mean[line] - reference.mean()[line]) / reference.spread(line);
      double variance = all.squaredScores[line] / all.weight - shift * shift;
      deviation[line] = reference.spread(line) * Math.sqrt(Math.max(variance, 0));
    }
    return new ColumnStatistics(all.scenarios, all.weight, all.squaredWeight, mean, deviation);
  }
}
