package io.tailbound.simulation;

import io.tailbound.input.Numbers;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** The law of a line's loss Y, with a finite mean. */
sealed interface Law extends Serializable {
  /** The law and its parameters, in words. */
  String describe();

  double mean();

  /** The standard deviation, which is infinite if the variance is. */
  double sd();

  /** Y - E Y at the quantile that has this standard normal score. */
  double deviation(double score);

  /** The mean of Y - E Y above its alpha-quantile. */
  double tailDeviation(double alpha);

  /** A fast form of {@link #deviation}, for one thread. */
  default DoubleUnaryOperator fastDeviation() {
    double spread = deviation(1) - deviation(-1);
    return new Curve(this::deviation, -Scores.LIMIT, Scores.LIMIT, 0.25, spread);
  }

  /**
   * The quantile at a score. A high one is found from the probability above it, since the
   * probability below it is too near 1 to keep its digits.
   */
  private static double quantile(ContinuousDistribution law, double score) {
    return score > 0
        ? law.inverseSurvivalProbability(Scores.above(score))
        : law.inverseCumulativeProbability(Scores.above(-score));
  }

  record Normal(double mean, double sd) implements Law {
    @Override
    public String describe() {
      return "normal, mean " + Numbers.show(mean) + ", sd " + Numbers.show(sd);
    }

    @Override
    public double deviation(double score) {
      return sd * score;
    }

    @Override
    public double tailDeviation(double alpha) {
      return sd * Scores.tailMean(alpha);
    }

    @Override
    public DoubleUnaryOperator fastDeviation() {
      return this::deviation;
    }
  }

  /** Log Y is normal, with mean mu and sd sigma. */
  record Lognormal(double mu, double sigma) implements Law {
    @Override
    public String describe() {
      return "lognormal, mu " + Numbers.show(mu) + ", sigma " + Numbers.show(sigma);
    }

    @Override
    public double mean() {
      return Math.exp(mu + sigma * sigma / 2);
    }

    @Override
    public double sd() {
      return mean() * Math.sqrt(Math.expm1(sigma * sigma));
    }

    @Override
    public double deviation(double score) {
      return mean() * Math.expm1(sigma * (score - sigma / 2));
    }

    @Override
    public double tailDeviation(double alpha) {
      return mean() * (Scores.above(Scores.at(alpha) - sigma) / (1 - alpha) - 1);
    }
  }

  /** P(Y > y) = (1 + shape y / scale)^(-1 / shape), for a shape below 1. */
  record GeneralizedPareto(double shape, double scale) implements Law {
    @Override
    public String describe() {
      return "generalized Pareto, shape " + Numbers.show(shape) + ", scale " + Numbers.show(scale);
    }

    @Override
    public double mean() {
      return scale / (1 - shape);
    }

    @Override
    public double sd() {
      return shape < 0.5 ? mean() / Math.sqrt(1 - 2 * shape) : Double.POSITIVE_INFINITY;
    }

    @Override
    public double deviation(double score) {
      return quantile(-Scores.logAbove(score)) - mean();
    }

    @Override
    public double tailDeviation(double alpha) {
      return quantile(-Math.log1p(-alpha)) / (1 - shape);
    }

    /** The loss y whose cumulative hazard, -log P(Y > y), is the one given. */
    private double quantile(double hazard) {
      return scale * (shape == 0 ? hazard : Math.expm1(shape * hazard) / shape);
    }
  }

  /** Y / scale is Student's t, with more than one degree of freedom. */
  record StudentT(double degrees, double scale) implements Law {
    @Override
    public String describe() {
      return "Student t, df " + Numbers.show(degrees) + ", scale " + Numbers.show(scale);
    }

    @Override
    public double mean() {
      return 0;
    }

    @Override
    public double sd() {
      return degrees > 2 ? scale * Math.sqrt(degrees / (degrees - 2)) : Double.POSITIVE_INFINITY;
    }

    @Override
    public double deviation(double score) {
      return scale * Law.quantile(TDistribution.of(degrees), score);
    }

    @Override
    public double tailDeviation(double alpha) {
      TDistribution law = TDistribution.of(degrees);
      double t = Law.quantile(law, Scores.at(alpha));
      return scale * law.density(t) * (degrees + t * t) / ((degrees - 1) * (1 - alpha));
    }
  }

  record Gamma(double shape, double scale) implements Law {
    @Override
    public String describe() {
      return "gamma, shape " + Numbers.show(shape) + ", scale " + Numbers.show(scale);
    }

    @Override
    public double mean() {
      return shape * scale;
    }

    @Override
    public double sd() {
      return Math.sqrt(shape) * scale;
    }

    @Override
    public double deviation(double score) {
      return scale * (Law.quantile(GammaDistribution.of(shape, 1), score) - shape);
    }

    @Override
    public double tailDeviation(double alpha) {
      double y = Law.quantile(GammaDistribution.of(shape, 1), Scores.at(alpha));
      double share = GammaDistribution.of(shape + 1, 1).survivalProbability(y);
      return mean() * (share / (1 - alpha) - 1);
    }
  }
}
