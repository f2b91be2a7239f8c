package io.tailbound.simulation;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** The standard normal law. A score is a value of it, and stands for the rank of a loss. */
public final class Scores {
  /** Scores are cut off here. The chance of a larger one is 8e-24. */
  static final double LIMIT = 10;

  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  private Scores() {}

  /** The score with this probability below it. */
  public static double at(double probability) {
    return NORMAL.inverseCumulativeProbability(probability);
  }

  /** The probability above a score. */
  static double above(double score) {
    return NORMAL.survivalProbability(score);
  }

  static double logAbove(double score) {
    return score > 0 ? Math.log(above(score)) : Math.log1p(-above(-score));
  }

  public static double density(double score) {
    return NORMAL.density(score);
  }

  /** The CVaR of a standard normal loss: T_Z = phi(z) / (1 - alpha), at its alpha-quantile z. */
  public static double tailMean(double alpha) {
    return density(at(alpha)) / (1 - alpha);
  }

  static double cutOff(double score) {
    return score > LIMIT ? LIMIT : score < -LIMIT ? -LIMIT : score;
  }
}
