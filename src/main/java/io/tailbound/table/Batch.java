package io.tailbound.table;

import org.jspecify.annotations.Nullable;

/**
 * Some scenarios of a table. A runner fills one batch again and again; an accumulator may overwrite
 * its contents. All values are finite, and all the batches of one partition are of one kind.
 */
public abstract sealed class Batch permits DenseBatch, SparseBatch {
  private final int width;
  private final int capacity;
  private final double @Nullable [] weights;
  private final long @Nullable [] periods;
  private int size;

  Batch(int width, int capacity, boolean weighted, boolean hasPeriods) {
    this.width = width;
    this.capacity = capacity;
    weights = weighted ? new double[capacity] : null;
    periods = hasPeriods ? new long[capacity] : null;
  }

  /** The number of lines. */
  public int width() {
    return width;
  }

  /** The scenarios' weights, finite and at least 0; null where all weigh the same. */
  public double @Nullable [] weights() {
    return weights;
  }

  /**
   * Scenarios that share a period are not independent, and lie next to each other in one partition.
   * Null where all are independent.
   */
  public long @Nullable [] periods() {
    return periods;
  }

  /** The most scenarios that it holds. */
  public int capacity() {
    return capacity;
  }

  public int size() {
    return size;
  }

  public void setSize(int size) {
    this.size = size;
  }

  /** Takes the size, the weights and the periods of another batch of the same table. */
  final void takeScenariosOf(Batch other) {
    size = other.size;
    if (weights != null) {
      System.arraycopy(other.weights, 0, weights, 0, size);
    }
    if (periods != null) {
      System.arraycopy(other.periods, 0, periods, 0, size);
    }
  }

  /** Turns each value into its line's offset plus the sign times the value. */
  public abstract void shift(double[] offsets, double sign);

  /** Sets the target to each scenario's sum of factor times value. There is a factor per line. */
  public abstract void combine(double[] factors, double[] target);

  /** Adds factors[k] times the scenario rows[k] to each line's sum, for k below the count. */
  public abstract void addRows(int[] rows, double[] factors, int count, double[] sums);

  /** Adds each scenario times its factor to each line's sum. Null factors are all 1. */
  public abstract void addAllRows(double @Nullable [] factors, double[] sums);

  /** Writes one scenario's value for every line. */
  public abstract void copyRow(int row, double[] target);

  /** The same scenarios column by column, which for a sparse batch is a copy. */
  public abstract DenseBatch dense();
}
