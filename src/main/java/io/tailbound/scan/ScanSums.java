package io.tailbound.scan;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A scan's answer to one request: the exact sums at its anchor, and the rows kept around it. A
 * table that is all in memory has the same form, with no anchor, and is exact for every mix.
 *
 * @param overview a sample of the whole table, with extra weight on its tails
 * @param tails by position, for those that the anchor tracks
 * @param moments of the figures' terms at the anchor, for the error bars
 */
public record ScanSums(
    ColumnStatistics statistics,
    Sample overview,
    Map<Integer, TailSums> tails,
    UtilitySums utility,
    @Nullable Anchor anchor,
    @Nullable Moments moments) {

  /** Takes a sample's rows, at their importance weights, as a whole table of so many scenarios. */
  public static ScanSums ofTable(List<TailSpec> specs, Sample sample, long scenarios) {
    Sample table = sample.asTable(sample.importanceWeights());
    ColumnStatistics statistics = ColumnStatistics.of(table, scenarios);
    Map<Integer, TailSums> tails = new TreeMap<>();
    for (int tail = 0; tail < specs.size(); tail++) {
      tails.put(tail, TailSums.ofTable(specs.get(tail), table, statistics));
    }
    return new ScanSums(statistics, table, tails, UtilitySums.ofRows(table), null, null);
  }

  public TailSums tail(int position) {
    return Objects.requireNonNull(tails.get(position));
  }

  /** The same sums, with these for one tail. */
  public ScanSums withTail(int position, TailSums sums) {
    Map<Integer, TailSums> more = new TreeMap<>(tails);
    more.put(position, sums);
    return new ScanSums(statistics, overview, more, utility, anchor, moments);
  }
}
