package io.tailbound.canonical;

/**
 * A cap on the number of lines that differ from a given exposure: from 0 for a constraint's count,
 * and from the current one for {@code max_changes}.
 *
 * @param weights what each line counts as; at least 0
 */
public record Count(String name, double[] weights, double[] from, double max) {
  /** Weights that are not whole may sum to a little more than their max. */
  private static final double ROUNDING = 1e-12;

  public double at(double[] exposures) {
    double count = 0;
    for (int line = 0; line < exposures.length; line++) {
      count += exposures[line] != from[line] ? weights[line] : 0;
    }
    return count;
  }

  public boolean allows(double[] exposures) {
    return at(exposures) <= max + ROUNDING * Math.abs(max);
  }
}
