package io.tailbound.layout;

import io.tailbound.table.DenseBatch;
import java.io.Serializable;

/** The sums over one partition from which {@link TotalDetector} finds totals and row counters. */
final class ColumnSums implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Columns are compared on this many of a partition's rows, not counting rows of zeros. */
  private static final int COMPARED_ROWS = 2048;

  /** A partition with more values than this is not from a spreadsheet, so has no row of totals. */
  private static final long MOST_SUMMED = 1 << 23;

  long rows;

  /** Whether {@link #sum} and {@link #size} cover all the rows. */
  boolean summed;

  /** For each column: the sums of x, |x| and x squared, and its first and last value. */
  final double[] sum;

  final double[] size;
  final double[] squares;
  final double[] first;
  final double[] last;

  /** For each column, on the compared rows: the sums of |x| and of |x - the other columns' sum|. */
  final double[] comparedSize;

  final double[] distance;
  long comparedRows;

  /** Whether each column rises by 1 from row to row, in the first batch. */
  final boolean[] counts;

  ColumnSums(int lines, boolean summed) {
    this.summed = summed;
    sum = new double[lines];
    size = new double[lines];
    squares = new double[lines];
    first = new double[lines];
    last = new double[lines];
    comparedSize = new double[lines];
    distance = new double[lines];
    counts = new boolean[lines];
  }

  void add(DenseBatch batch) {
    int length = batch.size();
    double[][] columns = batch.columns();
    summed &= (rows + length) * columns.length <= MOST_SUMMED;
    for (int line = 0; length > 0 && line < columns.length; line++) {
      if (rows == 0) {
        first[line] = columns[line][0];
        counts[line] = rises(columns[line], length);
      }
      if (summed) {
        addUp(line, columns[line], length);
      }
    }
    for (int row = 0; row < length && comparedRows < COMPARED_ROWS; row++) {
      compare(columns, row);
    }
    rows += length;
  }

  private void addUp(int line, double[] values, int length) {
    double signed = 0;
    double absolute = 0;
    double squared = 0;
    for (int row = 0; row < length; row++) {
      signed += values[row];
      absolute += Math.abs(values[row]);
      squared += values[row] * values[row];
    }
    sum[line] += signed;
    size[line] += absolute;
    squares[line] += squared;
    last[line] = values[length - 1];
  }

  private void compare(double[][] columns, int row) {
    double total = 0;
    boolean any = false;
    for (double[] column : columns) {
      total += column[row];
      any |= column[row] != 0;
    }
    if (any) {
      comparedRows++;
      for (int line = 0; line < columns.length; line++) {
        comparedSize[line] += Math.abs(columns[line][row]);
        distance[line] += Math.abs(total - 2 * columns[line][row]);
      }
    }
  }

  private static boolean rises(double[] values, int length) {
    for (int row = 1; row < length; row++) {
      if (values[row] != values[row - 1] + 1) {
        return false;
      }
    }
    return true;
  }
}
