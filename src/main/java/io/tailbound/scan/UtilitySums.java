package io.tailbound.scan;

import java.util.Arrays;

/**
 * What a scan learnt about a utility's loss, as weighted sums over the scenarios.
 *
 * <p>Each scenario has a tangent to the loss, taken at its result under the anchor, or at the floor
 * if that is higher. The loss is convex, so the sum of the tangents, intercept + slopes .
 * exposures, lies below the total loss of every mix.
 *
 * @param anchor the exposures at which the sums were taken; empty if there are only rows
 * @param loss at the anchor; infinite if some scenario is ruinous
 * @param steepness minus the loss's slope, at the anchor
 * @param rows the scenarios that add most curvature, and a sample of the others
 */
public record UtilitySums(
    double[] anchor,
    double floor,
    double loss,
    double steepness,
    double intercept,
    double[] slopes,
    Sample rows) {

  /** No sums are needed where the rows are the whole table. */
  static UtilitySums ofRows(Sample rows) {
    return new UtilitySums(new double[0], Double.NaN, 0, 0, 0, new double[rows.width()], rows);
  }

  public boolean isAnchor(double[] exposures) {
    return Arrays.equals(exposures, anchor);
  }

  /** For each kept row, the result at which its tangent in the sums was taken. */
  public double[] tangentPoints() {
    return Arrays.stream(rows.results(anchor)).map(result -> Math.max(result, floor)).toArray();
  }
}
