package io.tailbound.scan;

import io.tailbound.linalg.Kernels;

/**
 * Squares the standard scores, (value - centre) * scale, of sparse rows in the time of their cells.
 * With e for a column's score in an empty row and c for a scaled cell, the square is e^2 + c (c + 2
 * e), and only the second term needs the cell.
 */
final class SparseScores {
  /** The two terms can cancel, so a norm is raised by this share of the first to cover rounding. */
  private static final double ROUNDING = 1e-12;

  private final double[] scales;
  private final double[] empty;
  private final double emptyNorm;

  SparseScores(double[] offsets, double[] centres, double[] scales) {
    this.scales = scales;
    empty = new double[offsets.length];
    for (int column = 0; column < empty.length; column++) {
      empty[column] = (offsets[column] - centres[column]) * scales[column];
    }
    emptyNorm = 1 + (1 + ROUNDING) * Kernels.dot(empty, empty);
  }

  /**
   * Adds a row's second terms, times its weight, to each column's total. Returns its norm: 1 plus
   * the sum of its squared scores.
   */
  double addCells(
      double weight, int[] columns, double[] values, int from, int to, double[] totals) {
    double norm = emptyNorm;
    for (int at = from; at < to; at++) {
      int column = columns[at];
      double cell = values[at] * scales[column];
      double term = cell * (cell + 2 * empty[column]);
      totals[column] += weight * term;
      norm += term;
    }
    return Math.max(1, norm);
  }

  /** Adds the first terms of rows of this total weight. */
  void addEmpty(double weight, double[] totals) {
    for (int column = 0; column < empty.length; column++) {
      totals[column] += weight * empty[column] * empty[column];
    }
  }
}
