package io.tailbound.engine;

/** Checks the first rows of a batch's column. {@code from} is the first one's row in its source. */
public final class CellChecks {
  private CellChecks() {}

  public static void requireFinite(double[] values, int rows, int column, long from)
      throws BadCell {
    if (!Double.isFinite(sum(values, rows))) {
      for (int i = 0; i < rows; i++) {
        if (!Double.isFinite(values[i])) {
          throw new BadCell(column, String.valueOf(values[i]), from + i);
        }
      }
    }
  }

  public static void requireNotNegative(double[] weights, int rows, int column, long from)
      throws BadCell {
    for (int i = 0; i < rows; i++) {
      if (weights[i] < 0) {
        throw new BadCell(column, String.valueOf(weights[i]), from + i);
      }
    }
  }

  /**
   * A sum is finite only if all its terms are, and costs less than a test of each. Four partial
   * sums let the processor add in parallel.
   */
  private static double sum(double[] values, int count) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < count - 7; i += 8) {
      a += values[i] + values[i + 1];
      b += values[i + 2] + values[i + 3];
      c += values[i + 4] + values[i + 5];
      d += values[i + 6] + values[i + 7];
    }
    for (; i < count; i++) {
      a += values[i];
    }
    return a + b + c + d;
  }
}
