package io.tailbound.solver;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.scan.Sample;
import java.util.Arrays;

/**
 * A model of a tail. With r = loss - threshold, the weighted sum of max(r, 0) over all scenarios is
 * modelled by that sum over some rows, plus a linear rest. It is exact at the scan's anchor.
 *
 * @param restSums with restWeight, the linear part: -restSums . exposures - restWeight * threshold
 * @param tailWeight (1 - alpha) times the table's weight
 * @param slack the rounding allowed in a cumulative weight
 */
public record TailRows(
    Sample rows,
    double[] weights,
    double[] restSums,
    double restWeight,
    double tailWeight,
    double slack) {

  /** What a rival's loss counts as. It is below any threshold, and can still be ranked. */
  private static final double BEATEN = -1e300;

  /**
   * The rows' losses under a mix, with the model's VaR, which is the best threshold, and its CVaR.
   *
   * @param losses as they count: an event that is not its scenario's largest is below any threshold
   * @param ownLosses as they are
   */
  record Quantile(double[] losses, double[] ownLosses, double threshold, double cvar) {}

  /** The exposures are those of the tail's lines. */
  public double[] losses(double[] exposures) {
    return rows.results(Arrays.stream(exposures).map(exposure -> -exposure).toArray());
  }

  Quantile quantile(double[] exposures) {
    return quantile(exposures, losses(exposures));
  }

  /** The same, given each row's loss. */
  Quantile quantile(double[] exposures, double[] own) {
    double[] losses = rows.isOfEvents() ? largestOnly(own) : own;
    double threshold = threshold(losses);
    double excess = -Kernels.dot(restSums, exposures) - restWeight * threshold;
    for (int row = 0; row < losses.length; row++) {
      excess += weights[row] * Math.max(losses[row] - threshold, 0);
    }
    return new Quantile(losses, own, threshold, threshold + excess / tailWeight);
  }

  private double[] largestOnly(double[] own) {
    int[] largest = rows.largest(own);
    double[] losses = new double[own.length];
    Arrays.setAll(losses, row -> largest[row] == row ? own[row] : BEATEN);
    return losses;
  }

  private double threshold(double[] losses) {
    double allowed = tailWeight - restWeight + slack;
    if (!rows.isOfEvents()) {
      return losses.length == 0 ? 0 : Quickselect.withWeightAbove(losses, weights, allowed);
    }
    // Every other scenario has an occurrence loss of 0.
    int[] losing = Kernels.where(losses.length, row -> losses[row] > 0);
    double[] theirs = Kernels.gather(weights, losing);
    return losing.length == 0 || Kernels.sum(theirs, theirs.length) <= allowed
        ? 0
        : Quickselect.withWeightAbove(Kernels.gather(losses, losing), theirs, allowed);
  }

  /** The same model with other weights on the rows: it stays exact at the anchor. */
  TailRows reweighted(double[] newWeights) {
    double[] changes = new double[rows.size()];
    for (int row = 0; row < changes.length; row++) {
      changes[row] = rows.above()[row] ? weights[row] - newWeights[row] : 0;
    }
    double weight = restWeight + Kernels.sum(changes, changes.length);
    return new TailRows(rows, newWeights, sumsWith(changes), weight, tailWeight, slack);
  }

  /** The rest's sums, with these weights of the rows added. */
  double[] sumsWith(double[] inTail) {
    double[] sums = restSums.clone();
    rows.addRows(inTail, sums);
    return sums;
  }

  /**
   * For each of the tail's lines, its mean loss over the rest and these weights of the rows. The
   * losses are taken about their means, so that a weight left over or missing counts for little.
   */
  double[] centredSlopes(double[] inTail, double[] mean) {
    double[] slopes = sumsWith(inTail);
    double weight = restWeight + Kernels.sum(inTail, inTail.length);
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = (mean[k] * weight - slopes[k]) / tailWeight;
    }
    return slopes;
  }

  /** How much of each row's weight is in the tail. Rows at the threshold fill it evenly. */
  double[] inTail(Quantile at) {
    double left = tailWeight - restWeight;
    double tied = 0;
    for (int row = 0; row < weights.length; row++) {
      left -= at.losses[row] > at.threshold ? weights[row] : 0;
      tied += at.losses[row] == at.threshold ? weights[row] : 0;
    }
    double part = Math.max(0, Math.min(1, left / tied));
    double[] inTail = new double[weights.length];
    for (int row = 0; row < weights.length; row++) {
      if (at.losses[row] >= at.threshold) {
        inTail[row] = at.losses[row] > at.threshold ? weights[row] : part * weights[row];
      }
    }
    return inTail;
  }
}
