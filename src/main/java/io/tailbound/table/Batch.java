package io.tailbound.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Some scenarios, column by column. A runner fills one batch again and again; an accumulator may
 * overwrite its contents.
 */
public final class Batch {
  private static final int CACHED_VALUES = 1 << 16;

  private final double[][] columns;
  private final double @Nullable [] weights;
  private final long @Nullable [] periods;
  private int size;

  /** Makes a batch that is small enough to stay in the processor's cache. */
  public Batch(int lines, boolean weighted, boolean hasPeriods) {
    int capacity = Math.max(256, Math.min(1024, Integer.highestOneBit(CACHED_VALUES / lines)));
    columns = new double[lines][capacity];
    weights = weighted ? new double[capacity] : null;
    periods = hasPeriods ? new long[capacity] : null;
  }

  /** The table's values, one array per line. All are finite. */
  public double[][] columns() {
    return columns;
  }

  /** The scenarios' weights, finite and at least 0; null where all weigh the same. */
  public double @Nullable [] weights() {
    return weights;
  }

  /** The arrays of the lines, and then that of any weight. */
  public double[][] numbers() {
    if (weights == null) {
      return columns;
    }
    double[][] all = Arrays.copyOf(columns, columns.length + 1);
    all[columns.length] = weights;
    return all;
  }

  /**
   * Scenarios that share a period are not independent, and lie next to each other in one partition.
   * Null where all are independent.
   */
  public long @Nullable [] periods() {
    return periods;
  }

  public int capacity() {
    return columns[0].length;
  }

  public int size() {
    return size;
  }

  public void setSize(int size) {
    this.size = size;
  }
}
