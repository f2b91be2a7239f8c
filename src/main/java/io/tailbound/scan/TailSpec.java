package io.tailbound.scan;

import java.io.Serializable;

/**
 * The tail that a limit looks at.
 *
 * @param lines ascending
 * @param alpha the level; 1 for the single worst scenario, whatever its weight
 */
public record TailSpec(int[] lines, double alpha, boolean aboveMean) implements Serializable {
  /** The same exposures, with 0 for each line that is not in this tail. */
  public double[] only(double[] exposures) {
    double[] part = new double[exposures.length];
    for (int line : lines) {
      part[line] = exposures[line];
    }
    return part;
  }

  public boolean isWorstCase() {
    return alpha == 1;
  }
}
