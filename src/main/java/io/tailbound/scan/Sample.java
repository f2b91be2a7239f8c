package io.tailbound.scan;

import io.tailbound.linalg.Kernels;

/**
 * Some scenarios, each with a positive weight. How their values are stored is known only to this
 * package, so that other code does not depend on the rows being dense.
 */
public final class Sample {
  private final int width;
  private final double[] values;
  private final double[] weights;
  private final double[] importanceWeights;
  private final boolean[] above;
  private final double cutoff;

  /** The values are row by row. The arrays are not copied. */
  Sample(
      int width,
      double[] values,
      double[] weights,
      double[] importanceWeights,
      boolean[] above,
      double cutoff) {
    this.width = width;
    this.values = values;
    this.weights = weights;
    this.importanceWeights = importanceWeights;
    this.above = above;
    this.cutoff = cutoff;
  }

  /** Rows of zeros with weights of zero, for the caller to fill. */
  static Sample blank(int width, int size, double cutoff) {
    double[] values = new double[Math.multiplyExact(size, width)];
    return new Sample(width, values, new double[size], new double[size], new boolean[size], cutoff);
  }

  /** A table of one scenario in which nothing happens. */
  public static Sample zeros(int width) {
    return blank(width, 1, 0).asTable(new double[] {1});
  }

  public int width() {
    return width;
  }

  public int size() {
    return weights.length;
  }

  /** Each row's own weight in the table. */
  public double[] weights() {
    return weights;
  }

  /** Each row's weight over its chance of being kept, so that sums over the sample are unbiased. */
  public double[] importanceWeights() {
    return importanceWeights;
  }

  /** Whether each row's loss was above the threshold at the scan's anchor. */
  public boolean[] above() {
    return above;
  }

  /** Every row whose squared distance from the threshold is below this was kept. */
  double cutoff() {
    return cutoff;
  }

  /** Whether every scenario of positive weight was kept. */
  public boolean isWhole() {
    return cutoff == Double.POSITIVE_INFINITY;
  }

  double[] values() {
    return values;
  }

  public double value(int row, int column) {
    return values[row * width + column];
  }

  /** Each row's result under exposures that match its columns. */
  public double[] results(double[] exposures) {
    double[] results = new double[size()];
    for (int row = 0; row < results.length; row++) {
      results[row] = Kernels.dot(values, row * width, exposures, width);
    }
    return results;
  }

  /** Adds a multiple of one row to the target. */
  public void addRow(int row, double factor, double[] target) {
    for (int column = 0; factor != 0 && column < width; column++) {
      target[column] += factor * values[row * width + column];
    }
  }

  /** These rows, column by column, with each value turned into (value - centre) * scale. */
  public double[][] columns(int[] rows, double[] centres, double[] scales) {
    double[][] columns = new double[width][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int column = 0; column < width; column++) {
        columns[column][i] = (value(rows[i], column) - centres[column]) * scales[column];
      }
    }
    return columns;
  }

  /** For each row, 1 plus the sum of the squares of (value - centre) * scale. */
  double[] squaredNorms(double[] centres, double[] scales) {
    double[] norms = new double[size()];
    for (int row = 0; row < norms.length; row++) {
      double norm = 1;
      for (int column = 0; column < width; column++) {
        double score = (value(row, column) - centres[column]) * scales[column];
        norm += score * score;
      }
      norms[row] = norm;
    }
    return norms;
  }

  /** The same rows with only these columns, which ascend. */
  Sample select(int[] columns) {
    if (columns.length == width) {
      return this;
    }
    double[] picked = new double[size() * columns.length];
    for (int row = 0; row < size(); row++) {
      for (int k = 0; k < columns.length; k++) {
        picked[row * columns.length + k] = value(row, columns[k]);
      }
    }
    return new Sample(columns.length, picked, weights, importanceWeights, above, cutoff);
  }

  /** Takes the rows as a whole table with these weights. */
  Sample asTable(double[] tableWeights) {
    return reweighted(tableWeights, Double.POSITIVE_INFINITY);
  }

  /** The same rows with other weights, and none of them marked as above a threshold. */
  Sample reweighted(double[] newWeights, double newCutoff) {
    return new Sample(width, values, newWeights, newWeights, new boolean[size()], newCutoff);
  }
}
