package io.tailbound.scan;

/**
 * What a scan learnt about one tail. Weights are the table's own; for the worst case each scenario
 * of positive weight counts as 1.
 *
 * @param aboveWeight of the scenarios whose loss is above the threshold
 * @param aboveSums their weighted results, for each of the tail's lines
 * @param near scenarios near the threshold, but not tied with it
 */
public record TailSums(double aboveWeight, double[] aboveSums, Sample near, TieCells ties) {
  /**
   * Losses closer than this share of the book's size are tied. It is far above rounding error and
   * the solver's own, and far below the 1e-8 to which figures are promised.
   */
  public static final double TIE = 2e-10;
}
