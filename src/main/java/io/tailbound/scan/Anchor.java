package io.tailbound.scan;

import java.io.Serializable;

/**
 * The mix and thresholds at which a scan takes its sums. The local model of the table is exact
 * there, as a Taylor expansion is at its centre.
 *
 * @param thresholds for each tail, a guess at the quantile of its loss; NaN to skip that tail
 * @param meanExcesses for each tail, a guess at the mean excess of a loss above the threshold
 * @param utilityFloor below this result, a utility is replaced by its tangent there; NaN to skip
 *     the utility
 */
public record Anchor(
    double[] exposures, double[] thresholds, double[] meanExcesses, double utilityFloor)
    implements Serializable {

  public boolean tracks(int tail) {
    return !Double.isNaN(thresholds[tail]);
  }

  public boolean tracksUtility() {
    return !Double.isNaN(utilityFloor);
  }
}
