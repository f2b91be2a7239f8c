package io.tailbound.scan;

import java.io.Serializable;

/**
 * The tail that a limit looks at.
 *
 * @param lines ascending
 * @param alpha the level; 1 for the single worst scenario, whatever its weight
 */
public record TailSpec(int[] lines, double alpha, boolean aboveMean) implements Serializable {
  public boolean isWorstCase() {
    return alpha == 1;
  }
}
