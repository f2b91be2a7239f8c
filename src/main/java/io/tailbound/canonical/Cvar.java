package io.tailbound.canonical;

import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.ScanSums;
import io.tailbound.scan.TailSpec;
import io.tailbound.scan.TailSums;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The CVaR of the loss L of some lines, less its mean if the limit asks for that. With weights w
 * that sum to 1, it has two forms (Rockafellar and Uryasev, 2000 and 2002):
 *
 * <pre>
 * CVaR = the least, over thresholds z, of  z + sum of w * max(L - z, 0) / (1 - alpha)
 *      = the greatest, over q with 0 &le; q &le; w / (1 - alpha) and sum q = 1, of  sum of q * L
 * </pre>
 *
 * <p>So any threshold gives an upper bound, and any such tail weights q give a linear minorant. For
 * the worst case, w / (1 - alpha) is 1 in every scenario.
 *
 * <p>On the occurrence basis L is the largest of the events' losses and 0. Then z is at least 0,
 * and a scenario's q may be split among its events and that 0 in any way.
 *
 * @param tail the position of this tail in a scan's sums
 */
public record Cvar(int tail, TailSpec spec) implements Figure {
  /** A tail weight may pass the ends of its range by this share, which is rounding. */
  private static final double WEIGHT_ROUNDING = 1e-12;

  @Override
  public double size(int line, ColumnStatistics statistics) {
    boolean all = spec.lines().length == statistics.mean().length;
    return all || Arrays.binarySearch(spec.lines(), line) >= 0 ? statistics.magnitude(line) : 0;
  }

  /** The weight that the tail holds: 1 - alpha times the table's. */
  public double tailWeight(ColumnStatistics statistics) {
    return spec.isWorstCase() ? 1 : (1 - spec.alpha()) * statistics.weight();
  }

  /** The rounding allowed in a sum of weights: 10 * (1 - 0.9) is just under 1. */
  public double weightRounding(ColumnStatistics statistics) {
    return WEIGHT_ROUNDING * statistics.weight();
  }

  /**
   * At most this weight of scenarios has a loss above the level. It is infinite if the sums cannot
   * tell.
   *
   * @param threshold one at which the sums hold, such as the mix's VaR
   */
  public double weightAbove(double[] exposures, double threshold, double level, ScanSums sums) {
    double[] own = Kernels.gather(exposures, spec.lines());
    TailSums found = sums.tail(tail);
    if (Arrays.stream(own).allMatch(exposure -> exposure == 0)) {
      return level >= 0 ? 0 : Double.POSITIVE_INFINITY;
    }
    double safe = level - found.coverage().tieError(own);
    if (threshold > safe || !found.coverage().noUnseenRowCrosses(own, threshold)) {
      return Double.POSITIVE_INFINITY;
    }
    Sample rows = found.rows();
    double[] losses = Arrays.stream(rows.results(own)).map(result -> -result).toArray();
    int[] largest = rows.largest(losses);
    double weight = found.aboveWeight();
    for (int row = 0; row < losses.length; row++) {
      int now = largest[row] == row && losses[row] > safe ? 1 : 0;
      weight += rows.weights()[row] * (now - (rows.above()[row] ? 1 : 0));
    }
    return weight;
  }

  /** What taking off the mean loss adds to the VaR and the CVaR. */
  public double meanTakenOff(double[] exposures, TailSums sums) {
    return spec.aboveMean() ? Kernels.dot(spec.only(exposures), sums.mean()) : 0;
  }

  /** The first form, at the given threshold. */
  @Override
  public @Nullable Computed value(double[] exposures, double threshold, ScanSums sums) {
    double[] own = Kernels.gather(exposures, spec.lines());
    if (Arrays.stream(own).allMatch(exposure -> exposure == 0)) {
      return new Computed(0, 0, 0);
    }
    TailSums found = sums.tail(tail);
    if ((spec.occurrence() && threshold < 0)
        || !found.coverage().noUnseenRowCrosses(own, threshold)) {
      return null;
    }
    // The sums count L - z in each scenario that was above the anchor's threshold, and 0 in the
    // others. That is still max(L - z, 0) in all but the kept rows, which are put right one by one.
    double excess = -Kernels.dot(found.aboveSums(), own) - found.aboveWeight() * threshold;
    Sample rows = found.rows();
    double[] losses = Arrays.stream(rows.results(own)).map(result -> -result).toArray();
    int[] largest = rows.largest(losses);
    for (int row = 0; row < losses.length; row++) {
      double over = losses[row] - threshold;
      double counted = largest[row] == row ? Math.max(over, 0) : 0;
      excess += rows.weights()[row] * (counted - (rows.above()[row] ? over : 0));
    }
    ColumnStatistics statistics = sums.statistics();
    double cvar = threshold + excess / tailWeight(statistics);
    double terms = terms(exposures, statistics) + Math.abs(threshold) + Math.abs(cvar);
    return new Computed(
        cvar + meanTakenOff(exposures, found),
        terms * Math.max(1, found.aboveWeight() / tailWeight(statistics)),
        found.coverage().tieError(own));
  }

  /**
   * The second form. A scenario that was not kept has its whole weight in the tail if it was above
   * the anchor's threshold, and none otherwise.
   *
   * @param inTail for each kept row, how much of its weight is in the tail
   */
  @Override
  public @Nullable Minorant minorant(double[] inTail, ScanSums sums) {
    return minorant(inTail, sums.tail(tail), sums.statistics());
  }

  /** The same, from the sums of this tail. */
  public @Nullable Minorant minorant(double[] inTail, TailSums found, ColumnStatistics statistics) {
    Sample rows = found.rows();
    double weight = found.aboveWeight();
    double[] changes = new double[rows.size()];
    if (!areInRange(inTail, rows)) {
      return null;
    }
    for (int row = 0; row < rows.size(); row++) {
      double whole = rows.weights()[row];
      changes[row] = Math.max(0, Math.min(whole, inTail[row])) - (rows.above()[row] ? whole : 0);
      weight += changes[row];
    }
    double[] results = found.aboveSums().clone();
    rows.addRows(changes, results);
    // The weights sum to the tail's only to the solver's precision. Too much is scaled down. Too
    // little is made up by giving every scenario the same share of the weight that it has left. On
    // the occurrence basis that share goes to the loss of 0.
    double wanted = tailWeight(statistics);
    double topUp =
        weight < wanted && !spec.isWorstCase() && !spec.occurrence()
            ? (wanted - weight) / (statistics.weight() - weight)
            : 0;
    double total = spec.isWorstCase() ? weight : Math.max(wanted, weight);
    double[] slopes = new double[statistics.mean().length];
    double[] terms = new double[slopes.length];
    for (int k = 0; k < results.length; k++) {
      int line = spec.lines()[k];
      double mean = found.mean()[line];
      double meanLoss = -(results[k] + topUp * (statistics.weight() * mean - results[k])) / total;
      slopes[line] = meanLoss + (spec.aboveMean() ? mean : 0);
      terms[line] = Math.max(statistics.magnitude(line), Math.abs(meanLoss));
    }
    return total > 0 ? new Minorant(0, slopes, 0, terms) : null;
  }

  /** Whether no row has less than no weight in the tail, and no scenario more than its own. */
  private static boolean areInRange(double[] inTail, Sample rows) {
    double ofScenario = 0;
    for (int row = 0; row < rows.size(); row++) {
      double whole = rows.weights()[row];
      boolean first = row == 0 || rows.scenario(row) != rows.scenario(row - 1);
      ofScenario = (first ? 0 : ofScenario) + Math.max(0, inTail[row]);
      if (!(inTail[row] >= -WEIGHT_ROUNDING * whole
          && ofScenario <= (1 + WEIGHT_ROUNDING) * whole)) {
        return false;
      }
    }
    return true;
  }
}
