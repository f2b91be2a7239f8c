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

  /**
   * The rows' losses under a mix, with the model's VaR, which is the best threshold, and its CVaR.
   */
  record Quantile(double[] losses, double threshold, double cvar) {}

  /** The exposures are those of the tail's lines. */
  public double[] losses(double[] exposures) {
    return rows.results(Arrays.stream(exposures).map(exposure -> -exposure).toArray());
  }

  Quantile quantile(double[] exposures) {
    double[] losses = losses(exposures);
    double threshold =
        losses.length == 0
            ? 0
            : Quickselect.withWeightAbove(losses, weights, tailWeight - restWeight + slack);
    double excess = -Kernels.dot(restSums, exposures) - restWeight * threshold;
    for (int row = 0; row < losses.length; row++) {
      excess += weights[row] * Math.max(losses[row] - threshold, 0);
    }
    return new Quantile(losses, threshold, threshold + excess / tailWeight);
  }

  /** The same model with other weights on the rows: it stays exact at the anchor. */
  TailRows reweighted(double[] newWeights) {
    double[] sums = restSums.clone();
    double weight = restWeight;
    for (int row = 0; row < rows.size(); row++) {
      double change = weights[row] - newWeights[row];
      if (change != 0 && rows.above()[row]) {
        weight += change;
        rows.addRow(row, change, sums);
      }
    }
    return new TailRows(rows, newWeights, sums, weight, tailWeight, slack);
  }
}
