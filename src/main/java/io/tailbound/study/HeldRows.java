package io.tailbound.study;

import io.tailbound.table.Events;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Scenarios in the heap, as compressed sparse rows.
 *
 * @param starts a row's cells lie from its start up to the next row's
 * @param weights null where all weigh the same
 * @param events the same scenarios event by event; null unless a limit needs them
 * @param dense whether the table's own reader gives dense batches
 */
record HeldRows(
    int[] starts,
    int[] lines,
    double[] values,
    double @Nullable [] weights,
    @Nullable Events events,
    boolean dense)
    implements Serializable {
  /** The cells are read once for so many mixes, whose sums all stay in registers. */
  static final int MIXES_PER_PASS = 8;

  int size() {
    return starts.length - 1;
  }

  int cells(int row) {
    return starts[row + 1] - starts[row];
  }

  double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  /**
   * For each of {@link #MIXES_PER_PASS} mixes, finds each row's sum of factor times value.
   *
   * @param factors line by line, and for each line mix by mix
   */
  void combine(double[] factors, double[][] sums) {
    for (int row = 0; row < size(); row++) {
      combineRow(row, factors, sums);
    }
  }

  private void combineRow(int row, double[] factors, double[][] sums) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    double e = 0;
    double f = 0;
    double g = 0;
    double h = 0;
    for (int cell = starts[row], end = starts[row + 1]; cell < end; cell++) {
      double value = values[cell];
      int first = lines[cell] * MIXES_PER_PASS;
      a += value * factors[first];
      b += value * factors[first + 1];
      c += value * factors[first + 2];
      d += value * factors[first + 3];
      e += value * factors[first + 4];
      f += value * factors[first + 5];
      g += value * factors[first + 6];
      h += value * factors[first + 7];
    }
    sums[0][row] = a;
    sums[1][row] = b;
    sums[2][row] = c;
    sums[3][row] = d;
    sums[4][row] = e;
    sums[5][row] = f;
    sums[6][row] = g;
    sums[7][row] = h;
  }
}
