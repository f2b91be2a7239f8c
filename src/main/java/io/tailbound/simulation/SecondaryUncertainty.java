package io.tailbound.simulation;

import io.tailbound.layout.EventLossTable.Loss;
import org.apache.commons.statistics.distribution.BetaDistribution;

/**
 * The loss of an event, given that it occurs. It is the exposure times a beta variable whose mean
 * and standard deviation are the loss's own, divided by the exposure.
 */
final class SecondaryUncertainty {
  /** With both shapes above this, the beta law is as good as normal, and slow to evaluate. */
  private static final double NORMAL_SHAPE = 1e7;

  /** Between these log odds, a double tells the beta variable from 0 and from 1. */
  private static final double LEAST_LOG_ODDS = -700;

  private static final double MOST_LOG_ODDS = 36;

  /** Newton's method stops at a relative step of this size, which leaves about its square. */
  private static final double LAST_STEP = 1e-7;

  private static final int MOST_STEPS = 200;

  private SecondaryUncertainty() {}

  /** The loss whose rank is that of a standard normal score. */
  static double lossAt(Loss loss, double score) {
    if (loss.sd() == 0) {
      return loss.mean();
    }
    double mean = loss.mean() / loss.exposure();
    double sd = loss.sd() / loss.exposure();
    double shapes = mean * (1 - mean) / (sd * sd) - 1;
    if (loss.isAllOrNothing() || shapes <= 0) {
      return Scores.above(score) <= mean ? loss.exposure() : 0;
    }
    if (Math.min(mean, 1 - mean) * shapes > NORMAL_SHAPE) {
      return loss.mean() + score * loss.sd();
    }
    return loss.exposure()
        * quantile(BetaDistribution.of(mean * shapes, (1 - mean) * shapes), score);
  }

  /**
   * Solves for the log odds of the quantile by Newton's method. Their density is log-concave, so
   * the log of either tail is concave, and the method converges from any start. It takes a few
   * steps, where the library's bracketing takes hundreds for the small shapes of remote losses.
   */
  static double quantile(BetaDistribution law, double score) {
    double target = Scores.logAbove(Math.abs(score));
    double logOdds = Math.log(law.getAlpha() / law.getBeta());
    double sound = logOdds;
    for (int step = 0; step < MOST_STEPS; step++) {
      double x = share(logOdds);
      double tail = score > 0 ? law.survivalProbability(x) : law.cumulativeProbability(x);
      double slope = Math.exp(law.logDensity(x) + Math.log(x) + Math.log1p(-x)) / tail;
      if (!(tail > 0 && slope > 0 && Double.isFinite(slope))) {
        // The last step went so far that the tail underflows.
        logOdds = (logOdds + sound) / 2;
        continue;
      }
      sound = logOdds;
      logOdds += (target - Math.log(tail)) / (score > 0 ? -slope : slope);
      logOdds = Math.max(LEAST_LOG_ODDS, Math.min(MOST_LOG_ODDS, logOdds));
      if (Math.abs(share(logOdds) - x) <= LAST_STEP * x && Math.abs(logOdds - sound) < 0.1) {
        break;
      }
    }
    return share(logOdds);
  }

  private static double share(double logOdds) {
    return 1 / (1 + Math.exp(-logOdds));
  }
}
