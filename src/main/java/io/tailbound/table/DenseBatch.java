package io.tailbound.table;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A batch that holds every value, column by column. */
public final class DenseBatch extends Batch {
  private static final int CACHED_VALUES = 1 << 16;

  /** A batch has at least this many rows, unless it would then have more than the most values. */
  private static final int USUAL_LEAST_ROWS = 256;

  private static final int MOST_VALUES = 1 << 21;

  private final double[][] columns;

  /** Makes a batch that is small enough to stay in the processor's cache. */
  public DenseBatch(int lines, boolean weighted, boolean hasPeriods) {
    this(lines, capacityFor(lines), weighted, hasPeriods);
  }

  private static int capacityFor(int lines) {
    int least = Math.min(USUAL_LEAST_ROWS, Integer.highestOneBit(MOST_VALUES / lines));
    return Math.max(least, Math.min(1024, Integer.highestOneBit(CACHED_VALUES / lines)));
  }

  DenseBatch(int lines, int capacity, boolean weighted, boolean hasPeriods) {
    super(lines, capacity, weighted, hasPeriods);
    columns = new double[lines][capacity];
  }

  /** The table's values, one array per line. */
  public double[][] columns() {
    return columns;
  }

  /** The arrays of the lines, and then that of any weight. */
  public double[][] numbers() {
    double[] weights = weights();
    if (weights == null) {
      return columns;
    }
    double[][] all = Arrays.copyOf(columns, columns.length + 1);
    all[columns.length] = weights;
    return all;
  }

  /** The share of its values that are not zero. */
  double fill() {
    long filled = 0;
    for (double[] column : columns) {
      for (int row = 0; row < size(); row++) {
        filled += column[row] != 0 ? 1 : 0;
      }
    }
    return filled / Math.max(1, (double) size() * width());
  }

  @Override
  public void shift(double[] offsets, double sign) {
    for (int line = 0; line < columns.length; line++) {
      if (sign != 1 || offsets[line] != 0) {
        Kernels.affine(offsets[line], sign, columns[line], columns[line], size());
      }
    }
  }

  @Override
  public void combine(double[] factors, double[] target) {
    Arrays.fill(target, 0, size(), 0);
    for (int line = 0; line < columns.length; line++) {
      if (factors[line] != 0) {
        Kernels.addScaled(factors[line], columns[line], target, size());
      }
    }
  }

  @Override
  public void addRows(int[] rows, double[] factors, int count, double[] sums) {
    for (int line = 0; line < columns.length; line++) {
      sums[line] += Kernels.gatherDot(columns[line], rows, factors, count);
    }
  }

  @Override
  public void addAllRows(double @Nullable [] factors, double[] sums) {
    for (int line = 0; line < columns.length; line++) {
      sums[line] += Kernels.weightedSum(columns[line], factors, size());
    }
  }

  @Override
  public void copyRow(int row, double[] target) {
    for (int line = 0; line < columns.length; line++) {
      target[line] = columns[line][row];
    }
  }

  @Override
  public DenseBatch dense() {
    return this;
  }
}
