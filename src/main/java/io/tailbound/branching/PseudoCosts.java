package io.tailbound.branching;

import java.util.List;

/**
 * How much the bound has risen, per share of the way, when each line was split. The split that
 * promises the largest product of its two rises is taken (Achterberg, Koch and Martin, 2005).
 */
final class PseudoCosts {
  /** Four for each line: steps and counts, down and up. The last four are of all lines. */
  private final double[] sums;

  private final int[] counts;

  PseudoCosts(int lines) {
    sums = new double[4 * lines + 4];
    counts = new int[sums.length];
  }

  private static int kind(Split split, boolean up) {
    return (split.ofCount() ? 2 : 0) + (up ? 1 : 0);
  }

  private static double way(Split split, boolean up) {
    return Math.max(1e-3, up ? 1 - split.share() : split.share());
  }

  void learn(Split split, boolean up, double rise) {
    for (int first : new int[] {4 * split.line(), sums.length - 4}) {
      sums[first + kind(split, up)] += Math.max(rise, 0) / way(split, up);
      counts[first + kind(split, up)]++;
    }
  }

  private double rise(Split split, boolean up) {
    int all = sums.length - 4 + kind(split, up);
    int own = 4 * split.line() + kind(split, up);
    double usual = sums[all] > 0 ? sums[all] / counts[all] : 1;
    // A line that was never split is tried early, so that something is known of it.
    double rate = counts[own] > 0 ? sums[own] / counts[own] : 3 * usual;
    return way(split, up) * Math.max(rate, 1e-4 * usual);
  }

  Split best(List<Split> splits) {
    Split best = splits.get(0);
    for (Split split : splits) {
      best = score(split) > score(best) ? split : best;
    }
    return best;
  }

  private double score(Split split) {
    return rise(split, false) * rise(split, true);
  }
}
