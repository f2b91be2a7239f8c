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

  /** What taking off the mean loss adds to the VaR and the CVaR. */
  public double meanTakenOff(double[] exposures, ColumnStatistics statistics) {
    return spec.aboveMean() ? statistics.expectedResult(exposures, spec.lines()) : 0;
  }

  /** The first form, at the given threshold. */
  @Override
  public @Nullable Computed value(double[] exposures, double threshold, ScanSums sums) {
    double[] own = Kernels.gather(exposures, spec.lines());
    if (Arrays.stream(own).allMatch(exposure -> exposure == 0)) {
      return new Computed(0, 0, 0);
    }
    TailSums found = sums.tail(tail);
    if (!found.coverage().noUnseenRowCrosses(own, threshold)) {
      return null;
    }
    // The sums count L - z in each scenario that was above the anchor's threshold, and 0 in the
    // others. That is still max(L - z, 0) in all but the kept rows, which are put right one by one.
    double excess = -Kernels.dot(found.aboveSums(), own) - found.aboveWeight() * threshold;
    Sample rows = found.rows();
    double[] results = rows.results(own);
    for (int row = 0; row < results.length; row++) {
      double over = -results[row] - threshold;
      excess += rows.weights()[row] * Math.max(rows.above()[row] ? -over : over, 0);
    }
    ColumnStatistics statistics = sums.statistics();
    double cvar = threshold + excess / tailWeight(statistics);
    double terms = terms(exposures, statistics) + Math.abs(threshold) + Math.abs(cvar);
    return new Computed(
        cvar + meanTakenOff(exposures, statistics),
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
    TailSums found = sums.tail(tail);
    Sample rows = found.rows();
    double weight = found.aboveWeight();
    double[] changes = new double[rows.size()];
    for (int row = 0; row < rows.size(); row++) {
      double whole = rows.weights()[row];
      if (!(inTail[row] >= -WEIGHT_ROUNDING * whole
          && inTail[row] <= (1 + WEIGHT_ROUNDING) * whole)) {
        return null;
      }
      changes[row] = Math.max(0, Math.min(whole, inTail[row])) - (rows.above()[row] ? whole : 0);
      weight += changes[row];
    }
    double[] results = found.aboveSums().clone();
    rows.addRows(changes, results);
    // The weights sum to the tail's only to the solver's precision. Too much is scaled down. Too
    // little is made up by giving every scenario the same share of the weight that it has left.
    ColumnStatistics statistics = sums.statistics();
    double wanted = tailWeight(statistics);
    double topUp =
        weight < wanted && !spec.isWorstCase()
            ? (wanted - weight) / (statistics.weight() - weight)
            : 0;
    double total = topUp > 0 ? wanted : weight;
    double[] slopes = new double[statistics.mean().length];
    double[] terms = new double[slopes.length];
    for (int k = 0; k < results.length; k++) {
      int line = spec.lines()[k];
      double mean = statistics.mean()[line];
      double meanLoss = -(results[k] + topUp * (statistics.weight() * mean - results[k])) / total;
      slopes[line] = meanLoss + (spec.aboveMean() ? mean : 0);
      terms[line] = Math.max(statistics.magnitude(line), Math.abs(meanLoss));
    }
    return total > 0 ? new Minorant(0, slopes, 0, terms) : null;
  }
}
