package io.tailbound.scan;

import java.io.Serializable;

/**
 * The tail that a limit looks at.
 *
 * @param lines ascending
 * @param alpha the level; 1 for the single worst scenario, whatever its weight
 * @param occurrence whether a scenario's loss is that of its largest event, or 0 if that is larger
 * @param condition the number of the condition that the table's rows must meet to count
 */
public record TailSpec(
    int[] lines, double alpha, boolean aboveMean, boolean occurrence, int condition)
    implements Serializable {
  /** The condition that every row meets. */
  public static final int ALL_ROWS = -1;

  /** The tail of each scenario's whole loss, net of premium. */
  public TailSpec(int[] lines, double alpha, boolean aboveMean) {
    this(lines, alpha, aboveMean, false, ALL_ROWS);
  }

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

  /** Whether its losses come from the scenarios' events, and so are net of no premium. */
  public boolean usesEvents() {
    return occurrence || condition != ALL_ROWS;
  }
}
