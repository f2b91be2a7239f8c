package io.tailbound.solver;

import io.tailbound.scan.Sample;

/** How a local model weighs the rows that a scan kept. */
enum Weighting {
  /**
   * Each row at its importance weight, so that it also stands for rows that were not kept. This is
   * the best estimate of the table, but its multipliers hold only if no such row changes sides.
   */
  ESTIMATE,

  /** Each row at its own weight. This is a relaxation, so its multipliers always give a bound. */
  RELAXATION;

  double[] of(Sample rows) {
    return this == RELAXATION ? rows.weights() : rows.importanceWeights();
  }
}
