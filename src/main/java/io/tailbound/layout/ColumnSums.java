package io.tailbound.layout;

import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.Arrays;

/** The sums over one partition from which {@link TotalDetector} finds totals and row counters. */
final class ColumnSums implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Columns are compared on this many of a partition's rows, not counting rows of zeros. */
  private static final int COMPARED_ROWS = 2048;

  /** A partition with more values than this is not from a spreadsheet, so has no row of totals. */
  private static final long MOST_SUMMED = 1 << 23;

  long rows;

  /** How many values the batches have held. */
  long held;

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

  /** Takes a batch as a runner gives it, in which an absent cell is 0. */
  void add(Batch batch) {
    summed &= (rows + batch.size()) * batch.width() <= MOST_SUMMED;
    if (batch instanceof SparseBatch sparse) {
      addSparse(sparse);
    } else {
      addDense((DenseBatch) batch);
    }
    rows += batch.size();
  }

  private void addDense(DenseBatch batch) {
    int length = batch.size();
    double[][] columns = batch.columns();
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
    held += (long) length * columns.length;
  }

  private void addSparse(SparseBatch batch) {
    int length = batch.size();
    int cells = batch.starts()[length];
    if (length > 0 && rows == 0) {
      batch.copyRow(0, first);
      findCounters(batch);
    }
    if (length > 0 && summed) {
      for (int cell = 0; cell < cells; cell++) {
        int line = batch.lines()[cell];
        double value = batch.values()[cell];
        sum[line] += value;
        size[line] += Math.abs(value);
        squares[line] += value * value;
      }
      batch.copyRow(length - 1, last);
    }
    // A line with no cell is as far from the others' sum as the whole total. That distance is given
    // to every line at the end, and taken back from those that have a cell.
    double ofAbsent = 0;
    for (int row = 0; row < length && comparedRows < COMPARED_ROWS; row++) {
      ofAbsent += compare(batch, row);
    }
    for (int line = 0; ofAbsent > 0 && line < distance.length; line++) {
      distance[line] += ofAbsent;
    }
    held += cells;
  }

  /** Returns the size of the row's total. */
  private double compare(SparseBatch batch, int row) {
    int from = batch.starts()[row];
    int to = batch.starts()[row + 1];
    double[] cells = batch.values();
    double total = 0;
    for (int cell = from; cell < to; cell++) {
      total += cells[cell];
    }
    comparedRows += from < to ? 1 : 0;
    for (int cell = from; cell < to; cell++) {
      int line = batch.lines()[cell];
      comparedSize[line] += Math.abs(cells[cell]);
      distance[line] += Math.abs(total - 2 * cells[cell]) - Math.abs(total);
    }
    return Math.abs(total);
  }

  private void findCounters(SparseBatch batch) {
    Arrays.fill(counts, true);
    double[] values = new double[counts.length];
    boolean any = true;
    for (int row = 1; any && row < batch.size(); row++) {
      batch.copyRow(row, values);
      any = false;
      for (int line = 0; line < counts.length; line++) {
        counts[line] &= values[line] == first[line] + row;
        any |= counts[line];
      }
    }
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
