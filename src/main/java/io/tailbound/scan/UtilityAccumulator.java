package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.table.Batch;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Accumulates {@link UtilitySums}. */
final class UtilityAccumulator {
  /** The driver evaluates the utility on each kept row at every step, so it keeps fewer. */
  static final int MAX_ROWS = 16_000;

  /** Keeps priorities finite where the curvature is 0 or vast. */
  private static final double LEAST_IMPORTANCE = 1e-100;

  private static final double MOST_IMPORTANCE = 1e200;

  private final Utility utility;
  private final double floor;
  private final double[] slopes;
  private final PrioritySampler curved;
  private double loss;
  private double steepness;
  private double intercept;

  record Part(
      double loss, double steepness, double intercept, double[] slopes, PrioritySampler.Part curved)
      implements Serializable {}

  UtilityAccumulator(Utility utility, double floor, int lines, PrioritySampler.Quota quota) {
    this.utility = utility;
    this.floor = floor;
    slopes = new double[lines];
    curved = new PrioritySampler(IntStream.range(0, lines).toArray(), quota);
  }

  /** Also writes each row's loss, as far as the floor, for the error bars. */
  void add(Batch batch, double[] results, Workspace work, double[] losses) {
    int size = batch.size();
    double[] weights = batch.weights();
    double batchLoss = 0;
    double batchIntercept = 0;
    for (int i = 0; i < size; i++) {
      double weight = weights == null ? 1 : weights[i];
      double at = Math.max(results[i], floor);
      losses[i] = utility.loss(at);
      work.scratch[i] = weight * utility.slope(at);
      batchIntercept += weight * losses[i] - work.scratch[i] * at;
      if (weight > 0) {
        batchLoss += weight * (results[i] >= floor ? losses[i] : trueLoss(results[i]));
        boolean floored = results[i] < floor && results[i] > utility.ruin();
        steepness -= floored ? weight * utility.slope(results[i]) : work.scratch[i];
      }
    }
    loss += batchLoss;
    intercept += batchIntercept;
    batch.addAllRows(work.scratch, slopes);
    for (int i = 0; i < size; i++) {
      double importance = utility.curvature(Math.max(results[i], floor)) * work.norms[i];
      work.scratch[i] = Math.min(Math.max(importance, LEAST_IMPORTANCE), MOST_IMPORTANCE);
    }
    work.sampleBy(work.scratch, batch, curved);
  }

  private double trueLoss(double result) {
    return result > utility.ruin() ? utility.loss(result) : Double.POSITIVE_INFINITY;
  }

  Part finish() {
    return new Part(loss, steepness, intercept, slopes, curved.finish());
  }

  static UtilitySums merge(
      List<Part> parts, Anchor anchor, PrioritySampler.Quota quota, double meanWeight) {
    int lines = anchor.exposures().length;
    double loss = 0;
    double steepness = 0;
    double intercept = 0;
    double[] slopes = new double[lines];
    for (Part part : parts) {
      loss += part.loss;
      steepness += part.steepness;
      intercept += part.intercept;
      Kernels.addScaled(1, part.slopes, slopes, lines);
    }
    List<PrioritySampler.Part> curved = parts.stream().map(Part::curved).toList();
    return new UtilitySums(
        anchor.exposures(),
        anchor.utilityFloor(),
        loss,
        steepness,
        intercept,
        slopes,
        PrioritySampler.merge(curved, lines, quota, meanWeight));
  }
}
