package io.tailbound.scan;

import io.tailbound.linalg.Kernels;

/**
 * Some scenarios, row by row, each with a positive weight.
 *
 * @param own each row's weight in the table
 * @param weights the same, over the row's chance of being kept: more for a row that stands in for
 *     others
 * @param above whether the row's loss was above the threshold
 * @param reach every row at a smaller squared distance was kept; infinite if all were
 */
public record Sample(
    int width, double[] values, double[] own, double[] weights, boolean[] above, double reach) {

  public int size() {
    return own.length;
  }

  public boolean isWhole() {
    return reach == Double.POSITIVE_INFINITY;
  }

  /** Each row's result under exposures that match its columns. */
  public double[] results(double[] exposures) {
    double[] results = new double[size()];
    for (int row = 0; row < results.length; row++) {
      results[row] = Kernels.dot(values, row * width, exposures, width);
    }
    return results;
  }

  /** The same rows with only these columns, which ascend. */
  public Sample select(int[] columns) {
    if (columns.length == width) {
      return this;
    }
    double[] picked = new double[size() * columns.length];
    for (int row = 0; row < size(); row++) {
      for (int k = 0; k < columns.length; k++) {
        picked[row * columns.length + k] = values[row * width + columns[k]];
      }
    }
    return new Sample(columns.length, picked, own, weights, above, reach);
  }

  /** Takes the rows as a whole table with these weights. */
  public Sample asTable(double[] tableWeights) {
    return new Sample(
        width, values, tableWeights, tableWeights, new boolean[size()], Double.POSITIVE_INFINITY);
  }
}
