package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import java.util.SplittableRandom;

/** What all the requests of a scan need to know about the current batch. */
final class Workspace {
  /** 1 plus the sum of each row's squared standard scores. */
  final double[] norms;

  /**
   * Each row's random factor, which turns its squared distance into its priority in a {@link
   * PrioritySampler}. It is infinite for a row of weight 0.
   */
  final double[] draws;

  /** The same factor over the norm, which turns a squared excess into a priority. */
  final double[] drawsOverNorm;

  /** Each row's relative chance of being kept in the overview. */
  final double[] importance;

  final double[] scratch;
  final int[] rows;

  Workspace(int capacity) {
    norms = new double[capacity];
    draws = new double[capacity];
    drawsOverNorm = new double[capacity];
    importance = new double[capacity];
    scratch = new double[capacity];
    rows = new int[capacity];
  }

  /** Draws the random factors for a batch. The norms must have been set. */
  void draw(Batch batch, SplittableRandom random, double meanWeight) {
    int size = batch.size();
    double[] weights = batch.weights();
    double perDensity = 1 / PrioritySampler.FAR_DENSITY;
    for (int i = 0; i < size; i++) {
      draws[i] = (1 - random.nextDouble()) * perDensity;
    }
    if (weights != null) {
      for (int i = 0; i < size; i++) {
        draws[i] *= meanWeight / weights[i];
      }
    }
    for (int i = 0; i < size; i++) {
      draws[i] = Math.min(draws[i], 1);
    }
    for (int i = 0; weights != null && i < size; i++) {
      draws[i] = weights[i] > 0 ? draws[i] : Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < size; i++) {
      drawsOverNorm[i] = draws[i] / norms[i];
    }
    double perLine = 1.0 / (batch.width() + 1);
    Kernels.affine(1, perLine, norms, importance, size);
  }

  /** Offers every row to a sampler, at a squared distance of one over its importance. */
  void sampleBy(double[] importances, Batch batch, PrioritySampler sampler) {
    double[] weights = batch.weights();
    double cutoff = sampler.cutoff();
    for (int i = 0; i < batch.size(); i++) {
      if (draws[i] < cutoff * importances[i]) {
        double weight = weights == null ? 1 : weights[i];
        sampler.keep(batch, i, draws[i] / importances[i], 1 / importances[i], weight);
        cutoff = sampler.cutoff();
      }
    }
  }
}
