package io.tailbound.solver;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import java.util.Arrays;
import java.util.function.Function;

/**
 * A limit's CVaR under other weights of the scenarios, from the overview's rows in and near its
 * tail. The overview may be a sample, so a linear term makes up the difference between its slopes
 * and the table's at the optimum.
 */
final class ResampledTail {
  /** The rows that are kept hold this many times the tail's weight. */
  private static final double NEAR = 4;

  private final int[] lines;
  private final int[] near;
  private final Sample rows;
  private final double tailWeight;
  private final double[] correction;

  ResampledTail(ExactEvaluation optimum, int tail) {
    TailSpec spec = optimum.problem().tails().get(tail);
    Sample overview = optimum.model().overview();
    double[] mix = optimum.exposures();
    double[] weights = overview.importanceWeights();
    double[] losses = overview.losses(spec, mix);
    double weight = Kernels.sum(weights, weights.length);
    tailWeight = (1 - spec.alpha()) * weight;
    double least =
        Quickselect.withWeightAbove(losses, weights, Math.min(weight, NEAR * tailWeight));
    lines = spec.lines();
    near = Kernels.where(losses.length, row -> losses[row] >= least);
    rows = overview.subset(near).under(spec);
    correction = optimum.model().tail(tail).slopesAt(mix);
    Kernels.addScaled(-1, slopes(model(weights), mix), correction, mix.length);
  }

  /** Gives the tangent at any mix, with these weights of the overview's rows. */
  Function<double[], Tangent> tangents(double[] weights) {
    TailRows model = model(weights);
    return mix -> {
      double[] slopes = slopes(model, mix);
      Kernels.addScaled(1, correction, slopes, slopes.length);
      // A CVaR scales with the mix, so its tangents pass through the origin.
      return new Tangent(0, slopes);
    };
  }

  private TailRows model(double[] weights) {
    double[] own = new double[rows.size()];
    Arrays.setAll(own, row -> weights[near[rows.scenario(row)]]);
    return new TailRows(rows, own, new double[lines.length], 0, tailWeight, 0);
  }

  private double[] slopes(TailRows model, double[] mix) {
    double[] sums = model.sumsWith(model.inTail(model.quantile(Kernels.gather(mix, lines))));
    double[] slopes = new double[mix.length];
    for (int k = 0; k < lines.length; k++) {
      slopes[lines[k]] = -sums[k] / tailWeight;
    }
    return slopes;
  }
}
