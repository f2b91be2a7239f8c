package io.tailbound.engine;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import java.util.Arrays;
import java.util.List;

/**
 * Finds each line's weighted mean, in one pass. A part holds the lines' sums, then the weight's.
 */
record MeanScan(int lines) implements Scan<double[]> {

  double[] means(List<double[]> parts) {
    double[] sums = new double[lines + 1];
    parts.forEach(part -> Arrays.setAll(sums, i -> sums[i] + part[i]));
    return Arrays.stream(sums, 0, lines)
        .map(sum -> sums[lines] > 0 ? sum / sums[lines] : 0)
        .toArray();
  }

  @Override
  public boolean reads(int partition, int partitions) {
    return true;
  }

  @Override
  public Accumulator<double[]> start(int partition, int partitions) {
    double[] sums = new double[lines + 1];
    return new Accumulator<>() {
      @Override
      public boolean add(Batch batch) {
        double[] weights = batch.weights();
        batch.addAllRows(weights, sums);
        sums[lines] += weights == null ? batch.size() : Kernels.sum(weights, batch.size());
        return true;
      }

      @Override
      public double[] finish() {
        return sums;
      }
    };
  }
}
