package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import java.util.SplittableRandom;

/** What all the probes of a scan need to know about the current batch. */
final class Workspace {
  /** 1 plus the sum of each row's squared standard scores. */
  final double[] norms;

  /** What turns a row's squared distance into its priority; infinite at weight 0. */
  final double[] luck;

  /** The same over the norm: it turns a squared excess into a priority. */
  final double[] luckOverNorm;

  /** How much the overview wants each row. */
  final double[] importance;

  final double[] scratch;
  final int[] rows;

  Workspace(int capacity) {
    norms = new double[capacity];
    luck = new double[capacity];
    luckOverNorm = new double[capacity];
    importance = new double[capacity];
    scratch = new double[capacity];
    rows = new int[capacity];
  }

  /** Call once the norms are set. */
  void draw(Batch batch, SplittableRandom random, double meanWeight) {
    int size = batch.size();
    double[] weights = batch.weights();
    double evenOdds = 1 / PrioritySampler.STAND_INS;
    for (int i = 0; i < size; i++) {
      luck[i] = (1 - random.nextDouble()) * evenOdds;
    }
    if (weights != null) {
      for (int i = 0; i < size; i++) {
        luck[i] *= meanWeight / weights[i];
      }
    }
    for (int i = 0; i < size; i++) {
      luck[i] = Math.min(luck[i], 1);
    }
    for (int i = 0; weights != null && i < size; i++) {
      luck[i] = weights[i] > 0 ? luck[i] : Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < size; i++) {
      luckOverNorm[i] = luck[i] / norms[i];
    }
    double perLine = 1.0 / (batch.columns().length + 1);
    Kernels.affine(1, perLine, norms, importance, size);
  }

  /** Offers every row to a sampler, at a squared distance of one over its importance. */
  void sampleBy(double[] importances, Batch batch, PrioritySampler sampler) {
    double[] weights = batch.weights();
    double reach = sampler.reach();
    for (int i = 0; i < batch.size(); i++) {
      if (luck[i] < reach * importances[i]) {
        double weight = weights == null ? 1 : weights[i];
        sampler.keep(batch, i, luck[i] / importances[i], 1 / importances[i], weight);
        reach = sampler.reach();
      }
    }
  }
}
