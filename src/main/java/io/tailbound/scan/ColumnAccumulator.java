package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** Those of the batches, if they are sparse; otherwise empty. */
  private double[] offsets = new double[0];

  private transient @Nullable SparseScores scores;

  ColumnAccumulator(int lines) {
    sums = new double[lines];
    squaredScores = new double[lines];
  }

  /** Also sets each row's norm: 1 plus the sum of its squared standard scores. */
  void add(Batch batch, ColumnStatistics reference, double[] norms, double[] scratch) {
    int size = batch.size();
    double[] weights = batch.weights();
    scenarios += size;
    weight += weights == null ? size : Kernels.sum(weights, size);
    squaredWeight += weights == null ? size : Kernels.dot(weights, 0, weights, size);
    batch.addAllRows(weights, sums);
    if (batch instanceof SparseBatch sparse) {
      addSquares(sparse, reference, norms);
      return;
    }
    Arrays.fill(norms, 0, size, 1);
    for (int line = 0; line < sums.length; line++) {
      double[] column = batch.dense().columns()[line];
      Kernels.squareScores(
          column, reference.mean()[line], 1 / reference.spread(line), scratch, norms, size);
      squaredScores[line] += Kernels.weightedSum(scratch, weights, size);
    }
  }

  private void addSquares(SparseBatch batch, ColumnStatistics reference, double[] norms) {
    if (scores == null) {
      offsets = batch.offsets().clone();
      double[] scales = new double[sums.length];
      Arrays.setAll(scales, line -> 1 / reference.spread(line));
      scores = new SparseScores(offsets, reference.mean(), scales);
    }
    double[] weights = batch.weights();
    int[] starts = batch.starts();
    for (int row = 0; row < batch.size(); row++) {
      norms[row] =
          scores.addCells(
              weights == null ? 1 : weights[row],
              batch.lines(),
              batch.values(),
              starts[row],
              starts[row + 1],
              squaredScores);
    }
    scores.addEmpty(
        weights == null ? batch.size() : Kernels.sum(weights, batch.size()), squaredScores);
  }

  static ColumnStatistics merge(List<ColumnAccumulator> parts, ColumnStatistics reference) {
    int lines = reference.mean().length;
    ColumnAccumulator all = new ColumnAccumulator(lines);
    for (ColumnAccumulator part : parts) {
      all.scenarios += part.scenarios;
      all.offsets = part.offsets.length > 0 ? part.offsets : all.offsets;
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
    ColumnStatistics statistics =
        new ColumnStatistics(all.scenarios, all.weight, all.squaredWeight, mean, deviation);
    return all.offsets.length > 0 ? statistics.coveringOffsets(all.offsets) : statistics;
  }
}
