package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;

/**
 * For which mixes a scan's sums of one tail are exact. A scan sums the scenarios on each side of
 * the anchor's threshold, and merges those tied with it. The sums hold for another mix and
 * threshold if no summed scenario changes sides, and no merged scenarios come apart. Exposures are
 * those of the tail's lines.
 *
 * @param reference the statistics by which the scan standardised the rows
 * @param cutoff every scenario whose squared distance from the threshold is below this was kept
 * @param tieRanges for each column, the most by which two scenarios of one tie cell differ, plus
 *     the most by which a rival that was not kept differs from its scenario's largest event
 * @param tieWidth the most by which their losses differ at the anchor
 */
public record Coverage(
    int[] lines,
    ColumnStatistics reference,
    double[] anchorExposures,
    double anchorThreshold,
    double cutoff,
    double[] tieRanges,
    double tieWidth) {

  /** A step must stay inside this share of the cutoff, which leaves room for rounding. */
  private static final double INSIDE = 0.999;

  /**
   * Whether every scenario that was not kept lies on the same side of this threshold as it did of
   * the anchor's.
   *
   * <p>Write u for the standardised (exposures, threshold), and r for a standardised row with a 1
   * appended, so that the row's excess is -r . u and its distance is |r . u| / |r|. By the
   * Cauchy-Schwarz inequality, a step in u that is shorter than this distance cannot change the
   * sign. Scaling u changes no sign either, so the step is measured to the nearest multiple.
   */
  public boolean noUnseenRowCrosses(double[] exposures, double threshold) {
    if (cutoff == Double.POSITIVE_INFINITY) {
      return true;
    }
    double[] before = standardised(anchorExposures, anchorThreshold);
    double[] after = standardised(exposures, threshold);
    double overlap = Kernels.dot(before, after);
    if (overlap <= 0) {
      return false;
    }
    Kernels.addScaled(-overlap / Kernels.dot(after, after), after, before, before.length);
    return Kernels.dot(before, before) < INSIDE * cutoff;
  }

  private double[] standardised(double[] exposures, double threshold) {
    double[] point = new double[lines.length + 1];
    point[lines.length] = threshold;
    for (int k = 0; k < lines.length; k++) {
      point[k] = exposures[k] * reference.spread(lines[k]);
      point[lines.length] += exposures[k] * reference.mean()[lines[k]];
    }
    return point;
  }

  /** Each row's |r|^2, which turns its squared excess into its squared distance. */
  public double[] squaredNorms(Sample rows) {
    return rows.matrix()
        .squaredNorms(
            Kernels.gather(reference.mean(), lines),
            Arrays.stream(lines).mapToDouble(line -> 1 / reference.spread(line)).toArray());
  }

  /**
   * The most by which the losses of two scenarios in one tie cell can differ under these exposures.
   * No VaR or CVaR is further than this from the one that the cells' means give. The exposures are
   * split into a multiple of the anchor's, which scales the width, and a rest, which is bounded
   * column by column.
   */
  public double tieError(double[] exposures) {
    double[] before = new double[lines.length];
    double[] after = new double[lines.length];
    Arrays.setAll(before, k -> anchorExposures[k] * tieRanges[k]);
    Arrays.setAll(after, k -> exposures[k] * tieRanges[k]);
    double length = Kernels.dot(before, before);
    double factor = length > 0 ? Math.max(0, Kernels.dot(before, after) / length) : 0;
    Kernels.addScaled(-factor, before, after, after.length);
    return factor * tieWidth + Arrays.stream(after).map(Math::abs).sum();
  }
}
