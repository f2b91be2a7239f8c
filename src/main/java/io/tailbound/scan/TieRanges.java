package io.tailbound.scan;

import java.io.Serializable;
import java.util.Arrays;

/** How far apart the scenarios in the {@link TieCells} lie, in each column and in their loss. */
final class TieRanges implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Whether the scenarios of some one cell differ in the column. */
  private final boolean[] varies;

  private final double[] lowest;
  private final double[] highest;

  /** How many scenarios have a value in each column. The others have 0 there. */
  private final long[] present;

  private long scenarios;
  private double lowestLoss = Double.POSITIVE_INFINITY;
  private double highestLoss = Double.NEGATIVE_INFINITY;

  TieRanges(int width) {
    varies = new boolean[width];
    lowest = new double[width];
    highest = new double[width];
    present = new long[width];
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
  }

  void add(Cells row, double loss) {
    scenarios++;
    lowestLoss = Math.min(lowestLoss, loss);
    highestLoss = Math.max(highestLoss, loss);
    for (int k = 0; k < row.count(); k++) {
      int column = row.columns()[k];
      double value = row.values()[k];
      present[column]++;
      if (value < lowest[column] || value > highest[column]) {
        widen(column, value, value);
      }
    }
  }

  void add(TieRanges other) {
    scenarios += other.scenarios;
    lowestLoss = Math.min(lowestLoss, other.lowestLoss);
    highestLoss = Math.max(highestLoss, other.highestLoss);
    for (int column = 0; column < varies.length; column++) {
      varies[column] |= other.varies[column];
      present[column] += other.present[column];
      widen(column, other.lowest[column], other.highest[column]);
    }
  }

  private void widen(int column, double low, double high) {
    lowest[column] = Math.min(lowest[column], low);
    highest[column] = Math.max(highest[column], high);
  }

  void markVarying(int column) {
    varies[column] = true;
  }

  /** It is 0 for a column in which each cell's scenarios are equal. */
  double[] ofColumns() {
    double[] ranges = new double[varies.length];
    for (int column = 0; column < ranges.length; column++) {
      if (varies[column]) {
        ranges[column] =
            present[column] < scenarios
                ? Math.max(highest[column], 0) - Math.min(lowest[column], 0)
                : highest[column] - lowest[column];
      }
    }
    return ranges;
  }

  double ofLoss() {
    return highestLoss - lowestLoss;
  }
}
