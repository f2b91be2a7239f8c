package io.tailbound.scan;

import java.util.Arrays;

/**
 * What a scan learnt about one limit's tail. Weights are the table's own, except that for the worst
 * case each scenario of positive weight counts as 1. Columns are those of the tail's lines.
 *
 * @param rows the scenarios kept near the threshold, with equal ones merged, then the tie cells
 * @param counts how many scenarios each of those rows holds
 * @param aboveWeight the weight of all scenarios above the threshold, whether kept or not
 * @param aboveSums the weighted sums of their results
 * @param mean each line's mean result in the rows that count, for all lines. It is 0 on the
 *     occurrence basis, where no mean is linear in the mix
 * @param coverage for which mixes the rows and the sums tell the tail exactly
 */
public record TailSums(
    Sample rows,
    double[] counts,
    double aboveWeight,
    double[] aboveSums,
    double[] mean,
    Coverage coverage) {
  /**
   * Losses closer than this share of the book's size are tied. It is far above rounding error and
   * the solver's own, and far below the 1e-8 to which figures are promised.
   */
  public static final double TIE = 2e-10;

  /** Whether each row is some scenario's own, and not the mean of several that differ. */
  public boolean isUnmerged() {
    return Arrays.stream(coverage.tieRanges()).allMatch(range -> range == 0);
  }

  /** Whether the rows are all of the table's scenarios, each as it is. */
  public boolean isWhole() {
    return rows.isWhole() && isUnmerged();
  }

  /** The sums of a table that is all in memory, which are exact for every mix. */
  static TailSums ofTable(TailSpec spec, Sample table, ColumnStatistics statistics) {
    return spec.usesEvents()
        ? ofEvents(spec, table.under(spec), statistics)
        : ofRows(spec, table, statistics, Double.POSITIVE_INFINITY);
  }

  private static TailSums ofEvents(TailSpec spec, Sample rows, ColumnStatistics statistics) {
    int width = spec.lines().length;
    double[] zeros = new double[width];
    Coverage coverage =
        new Coverage(spec.lines(), statistics.aboutZero(), zeros, 0, rows.cutoff(), zeros, 0);
    double[] mean = new double[statistics.mean().length];
    if (spec.occurrence()) {
      double[] ones = new double[rows.size()];
      Arrays.fill(ones, 1);
      return new TailSums(rows, ones, 0, zeros, mean, coverage);
    }
    double[] sums = new double[width];
    rows.addRows(rows.weights(), sums);
    for (int k = 0; k < width; k++) {
      mean[spec.lines()[k]] = sums[k] / statistics.weight();
    }
    DistinctRows distinct = DistinctRows.of(rows, new TieCells(width, 0));
    return new TailSums(distinct.rows(), distinct.counts(), 0, zeros, mean, coverage);
  }

  /**
   * The worst case among a sample's rows. That is a lower bound on the table's worst case, and is
   * exact only if the sample is the whole table.
   */
  public static TailSums ofWorstCase(TailSpec spec, Sample sample, ColumnStatistics statistics) {
    return ofRows(spec, sample, statistics, sample.isWhole() ? Double.POSITIVE_INFINITY : 0);
  }

  private static TailSums ofRows(
      TailSpec spec, Sample all, ColumnStatistics statistics, double cutoff) {
    int width = spec.lines().length;
    double[] weights =
        spec.isWorstCase()
            ? Arrays.stream(all.weights()).map(Math::signum).toArray()
            : all.weights();
    DistinctRows distinct =
        DistinctRows.of(
            all.select(spec.lines()).reweighted(weights, cutoff), new TieCells(width, 0));
    double[] zeros = new double[width];
    Coverage coverage = new Coverage(spec.lines(), statistics, zeros, 0, cutoff, zeros, 0);
    return new TailSums(distinct.rows(), distinct.counts(), 0, zeros, statistics.mean(), coverage);
  }
}
