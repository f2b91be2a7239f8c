package io.tailbound.simulation;

import io.tailbound.input.Numbers;
import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.statistics.distribution.TDistribution;

/** The dependence between the lines' losses. */
sealed interface Copula extends Serializable {
  /** The copula and its parameters, in words. */
  String describe();

  /** Makes a source of scores, for one thread. */
  ScoreSource scores();

  /** Fills one column per line with standard normal scores. A high score is a high loss. */
  interface ScoreSource {
    void fill(UniformRandomProvider random, double[][] columns);
  }

  private static void fillNormal(UniformRandomProvider random, double[][] columns) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    for (double[] column : columns) {
      for (int row = 0; row < column.length; row++) {
        column[row] = normal.sample();
      }
    }
  }

  record Independent() implements Copula {
    @Override
    public String describe() {
      return "independent";
    }

    @Override
    public ScoreSource scores() {
      return Copula::fillNormal;
    }
  }

  record Gaussian(Correlation correlation) implements Copula {
    @Override
    public String describe() {
      return "Gaussian";
    }

    @Override
    public ScoreSource scores() {
      return (random, columns) -> {
        fillNormal(random, columns);
        correlation.impose(columns);
      };
    }
  }

  /**
   * The t copula. Correlated normals are divided by one shared sqrt(W / df), where W is chi-square
   * with df degrees of freedom. That gives t variables, each of which is then mapped to the normal
   * score of the same rank. The df is at least 1.
   */
  record TCopula(Correlation correlation, double degrees) implements Copula {
    @Override
    public String describe() {
      return "t, df " + Numbers.show(degrees);
    }

    @Override
    public ScoreSource scores() {
      TDistribution law = TDistribution.of(degrees);
      Curve score = new Curve(t -> score(law, t), -128, 128, 0.125, 1);
      return (random, columns) -> {
        fillNormal(random, columns);
        correlation.impose(columns);
        ContinuousSampler variance =
            AhrensDieterMarsagliaTsangGammaSampler.of(random, degrees / 2, 2 / degrees);
        for (int row = 0; row < columns[0].length; row++) {
          double stretch = 1 / Math.sqrt(variance.sample() + Double.MIN_NORMAL);
          for (double[] column : columns) {
            column[row] = score.applyAsDouble(stretch * column[row]);
          }
        }
      };
    }

    private static double score(TDistribution law, double t) {
      return Math.copySign(Scores.at(law.survivalProbability(Math.abs(t))), t);
    }
  }

  /**
   * The Clayton copula, by Marshall and Olkin's construction: U = (1 + E / V)^(-1 / theta). Each
   * line has its own standard exponential E, and all share one V, which is gamma with shape 1 /
   * theta. Small losses come together more than large ones do.
   */
  record Clayton(double theta) implements Copula {
    @Override
    public String describe() {
      return "Clayton, theta " + Numbers.show(theta);
    }

    @Override
    public ScoreSource scores() {
      Curve score = new Curve(this::score, -32, 480, 0.25, 1);
      return (random, columns) -> {
        ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(random);
        ContinuousSampler gamma =
            AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 + 1 / theta, 1);
        for (int row = 0; row < columns[0].length; row++) {
          // V underflows for a large theta, so its log is drawn instead. This uses
          // V = G * R^theta, with G gamma of shape 1 + 1/theta and R uniform, so -log R
          // exponential.
          double logShared = Math.log(gamma.sample()) - theta * exponential.sample();
          for (double[] column : columns) {
            column[row] = score.applyAsDouble(Math.log(exponential.sample()) - logShared);
          }
        }
      };
    }

    /** The normal score of U, given log(E / V). A U near 1 is inverted as 1 - U, to keep digits. */
    private double score(double logRatio) {
      double logU = -(Math.max(logRatio, 0) + Math.log1p(Math.exp(-Math.abs(logRatio)))) / theta;
      return logU < -1 ? Scores.at(Math.exp(logU)) : -Scores.at(-Math.expm1(logU));
    }
  }
}
