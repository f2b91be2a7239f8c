package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import java.util.function.IntFunction;

/**
 * What some multipliers say that each line would gain by moving, as pricing does in the simplex
 * method. The turnover is kept apart from the other figures, since it has a kink in every line.
 */
final class LinePrices {
  /** The costs of moving are ranked, which needs them finite. */
  private static final double LARGEST_COST = 1e100;

  private final double[] current;
  private final double turnover;

  /** For each line, the rise in the Lagrangian per unit of exposure, without the turnover's. */
  private final double[] slopes;

  /** The typical size of the terms of each slope. */
  private final double[] sizes;

  /**
   * Prices every line.
   *
   * @param slopesOf gives a criterion's slope in each line
   */
  LinePrices(
      CanonicalProblem problem,
      ColumnStatistics statistics,
      double[] multipliers,
      IntFunction<double[]> slopesOf) {
    current = problem.current();
    turnover = multipliers[problem.turnover()];
    slopes = new double[problem.lines()];
    sizes = new double[problem.lines()];
    for (int c = 0; c < multipliers.length; c++) {
      if (multipliers[c] != 0) {
        double[] own = problem.figure(c).sizes(statistics);
        Kernels.addScaled(Math.abs(multipliers[c]), own, sizes, sizes.length);
        if (c != problem.turnover()) {
          Kernels.addScaled(multipliers[c], slopesOf.apply(c), slopes, slopes.length);
        }
      }
    }
  }

  private double slopeUp(int line, double exposure) {
    return slopes[line] + (exposure >= current[line] ? turnover : -turnover);
  }

  private double slopeDown(int line, double exposure) {
    return -slopes[line] + (exposure <= current[line] ? turnover : -turnover);
  }

  /**
   * For each line, what its cheapest move would cost, relative to the terms of that cost. It is
   * below 0 for a line that would gain, and vast for one that cannot move.
   */
  double[] moveCosts(double[] mix, Box region) {
    double[] moveCosts = new double[mix.length];
    for (int line = 0; line < mix.length; line++) {
      double at = mix[line];
      double up = at < region.max()[line] ? slopeUp(line, at) : Double.POSITIVE_INFINITY;
      double down = at > region.min()[line] ? slopeDown(line, at) : Double.POSITIVE_INFINITY;
      double cost = Math.min(up, down) / Math.max(sizes[line], Double.MIN_NORMAL);
      moveCosts[line] = Math.max(-LARGEST_COST, Math.min(LARGEST_COST, cost));
    }
    return moveCosts;
  }

  /** The most that the Lagrangian can fall within the region. */
  double totalGain(double[] mix, Box region) {
    double gain = 0;
    for (int line = 0; line < mix.length; line++) {
      double at = mix[line];
      gain -= Math.min(0, slopeUp(line, at)) * (region.max()[line] - at);
      gain -= Math.min(0, slopeDown(line, at)) * (at - region.min()[line]);
    }
    return gain;
  }

  /**
   * The turnover's share for a line that is held. On the kink it is the one that cancels as much of
   * the line's slope as it can.
   */
  double turnoverShare(int line, double exposure) {
    if (exposure != current[line]) {
      return exposure > current[line] ? 1 : 0;
    }
    return turnover > 0 ? Math.max(0, Math.min(1, (1 - slopes[line] / turnover) / 2)) : 0.5;
  }
}
