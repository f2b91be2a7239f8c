package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;

/**
 * The hinges of a {@link HingeTerm} that come in groups, such as the events of one year. A group
 * counts only its largest: max(0, x1, x2, ...). Its shares are at least 0 and sum to at most 1, so
 * where a lone hinge's trial is clipped, a group's trials are projected on that simplex.
 */
final class HingeGroups {
  private final Hinges hinges;

  /** Each group's rows lie from its first up to its end. */
  private final int[] firsts;

  private final int[] ends;
  private final double[] shares;

  /**
   * Trials are measured from the group's largest excess, and its floor is where 0 then lies. Two
   * large excesses would otherwise lose their difference when the penalty magnifies them.
   */
  private final double[] trials;

  private final double[] floors;

  /** The projection of the trials, and for each group what it sums to. */
  private final double[] next;

  private final double[] totals;
  private final double[] sharesInSlope;
  private final double[] probedTrials;
  private final double[] probed;

  /**
   * What the groups add to a probe of the line search.
   *
   * @param rate the derivative of their smoothed sum where the search stands
   * @param rateChange how far that has changed at the probe
   * @param bend the sum's rise above its tangent there, times the penalty
   */
  record Probe(double rate, double rateChange, double bend) {}

  HingeGroups(Hinges hinges) {
    this.hinges = hinges;
    int[] groups = hinges.groups();
    int size = groups.length;
    firsts = Kernels.where(size, r -> same(groups, r, r + 1) && !same(groups, r, r - 1));
    int[] lasts = Kernels.where(size, r -> same(groups, r, r - 1) && !same(groups, r, r + 1));
    ends = Arrays.stream(lasts).map(last -> last + 1).toArray();
    shares = new double[size];
    trials = new double[size];
    next = new double[size];
    sharesInSlope = new double[size];
    probedTrials = new double[size];
    probed = new double[size];
    floors = new double[firsts.length];
    totals = new double[firsts.length];
    for (int g = 0; g < firsts.length; g++) {
      Arrays.fill(shares, firsts[g], ends[g], 1.0 / (ends[g] - firsts[g] + 1));
    }
  }

  private static boolean same(int[] groups, int row, int other) {
    return other >= 0 && other < groups.length && groups[row] == groups[other];
  }

  /** The hinges' weights, with 0 for those in groups. */
  double[] loneWeights() {
    double[] weights = hinges.weights().clone();
    for (int g = 0; g < firsts.length; g++) {
      Arrays.fill(weights, firsts[g], ends[g], 0);
    }
    return weights;
  }

  /** Writes the shares of the hinges in groups. */
  void copyShares(double[] target) {
    for (int g = 0; g < firsts.length; g++) {
      System.arraycopy(shares, firsts[g], target, firsts[g], ends[g] - firsts[g]);
    }
  }

  private double weight(int group) {
    return hinges.weights()[firsts[group]];
  }

  private double largest(int group, double[] values, double least) {
    double largest = least;
    for (int row = firsts[group]; row < ends[group]; row++) {
      largest = Math.max(largest, values[row]);
    }
    return largest;
  }

  /**
   * Sets each share to max(trial - level, 0), at the lowest level from the floor up that keeps
   * their sum within 1 (Michelot, 1986). Returns the sum.
   */
  private double project(int group, double[] from, double[] to) {
    double floor = floors[group];
    double level = Math.max(floor, largest(group, from, floor) - 1);
    while (true) {
      double sum = 0;
      int count = 0;
      for (int row = firsts[group]; row < ends[group]; row++) {
        to[row] = Math.max(from[row] - level, 0);
        sum += to[row];
        count += to[row] > 0 ? 1 : 0;
      }
      double raised = sum > 1 ? level + (sum - 1) / count : level;
      if (raised == level || sum <= 1 + 1e-15) {
        return level > floor ? normalise(group, to, sum) : Math.min(sum, 1);
      }
      level = raised;
    }
  }

  private double normalise(int group, double[] projected, double sum) {
    for (int row = firsts[group]; row < ends[group]; row++) {
      projected[row] /= sum;
    }
    return 1;
  }

  /** Starts an inner minimisation at these excesses, and returns the smoothed sum. */
  double restart(double[] excesses, double penalty) {
    double smoothed = 0;
    for (int g = 0; g < firsts.length; g++) {
      double base = largest(g, excesses, 0);
      floors[g] = -penalty * base;
      for (int row = firsts[g]; row < ends[g]; row++) {
        trials[row] = shares[row] + penalty * (excesses[row] - base);
      }
      totals[g] = project(g, trials, next);
      for (int row = firsts[g]; row < ends[g]; row++) {
        double change = next[row] - shares[row];
        smoothed += weight(g) * (next[row] * excesses[row] - change * change / (2 * penalty));
      }
    }
    return smoothed;
  }

  /** Takes the next shares, and returns the sum of weight * share * excess. */
  double update(double[] excesses) {
    double minorant = 0;
    for (int g = 0; g < firsts.length; g++) {
      for (int row = firsts[g]; row < ends[g]; row++) {
        shares[row] = next[row];
        minorant += weight(g) * shares[row] * excesses[row];
      }
    }
    return minorant;
  }

  double value(double[] excesses) {
    double value = 0;
    for (int g = 0; g < firsts.length; g++) {
      value += weight(g) * largest(g, excesses, 0);
    }
    return value;
  }

  /** Brings the groups' part of the slope up to date. The arrays are scratch space. */
  void updateSlope(double[] slope, int[] rows, double[] factors) {
    int count = 0;
    for (int g = 0; g < firsts.length; g++) {
      for (int row = firsts[g]; row < ends[g]; row++) {
        if (next[row] != sharesInSlope[row]) {
          rows[count] = row;
          factors[count++] = weight(g) * (next[row] - sharesInSlope[row]);
          sharesInSlope[row] = next[row];
        }
      }
    }
    if (count > 0) {
      hinges.rows().addRows(rows, factors, count, slope);
    }
  }

  /**
   * Adds the curvature of the groups whose shares sum to 1. They can only trade shares, so their
   * rows count about their mean. Any other group bends as its hinges would alone, and their weights
   * are written to the array.
   */
  void addCurvature(double factor, double[] bending, Hessian hessian) {
    for (int g = 0; g < firsts.length; g++) {
      int first = firsts[g];
      int[] active = Kernels.where(ends[g] - first, k -> next[first + k] > 0);
      Arrays.setAll(active, k -> first + active[k]);
      for (int k = 0; k < active.length; k++) {
        if (totals[g] < 1) {
          bending[active[k]] = weight(g);
        } else if (k > 0) {
          // Helmert's contrasts: each row against the mean of those before it.
          double[] contrast = new double[k + 1];
          Arrays.fill(contrast, -1.0 / k);
          contrast[k] = 1;
          double[] vector = new double[hinges.variables().length];
          hinges.rows().addRows(active, contrast, k + 1, vector);
          hessian.addOuter(factor * weight(g) * k / (k + 1), hinges.variables(), vector);
        }
      }
    }
  }

  /** How many outer products the curvature has. */
  int rank() {
    int rank = 0;
    for (int g = 0; g < firsts.length; g++) {
      for (int row = firsts[g]; row < ends[g]; row++) {
        rank += next[row] > 0 ? 1 : 0;
      }
      rank -= totals[g] < 1 ? 0 : 1;
    }
    return rank;
  }

  /** Looks at the point where each trial has moved by the stride times its rate. */
  Probe probe(double stride, double[] along) {
    double rate = 0;
    double rateChange = 0;
    double bend = 0;
    for (int g = 0; g < firsts.length; g++) {
      for (int row = firsts[g]; row < ends[g]; row++) {
        probedTrials[row] = trials[row] + stride * along[row];
      }
      double weight = weight(g);
      bend -= weight * floors[g] * (project(g, probedTrials, probed) - totals[g]);
      for (int row = firsts[g]; row < ends[g]; row++) {
        double change = probed[row] - next[row];
        rate += weight * next[row] * along[row];
        rateChange += weight * change * along[row];
        bend += weight * change * (probedTrials[row] - (next[row] + probed[row]) / 2);
      }
    }
    return new Probe(rate, rateChange, bend);
  }

  void advance(double stride, double[] along) {
    for (int g = 0; g < firsts.length; g++) {
      for (int row = firsts[g]; row < ends[g]; row++) {
        trials[row] += stride * along[row];
      }
      totals[g] = project(g, trials, next);
    }
  }
}
