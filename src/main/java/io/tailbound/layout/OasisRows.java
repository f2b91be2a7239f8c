package io.tailbound.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The passes that an engine makes over an Oasis sample period loss table. */
public interface OasisRows {
  /** Sample ids below 1 hold statistics of an event. This one is its analytical mean. */
  int MEAN = -1;

  /**
   * What the rows of one SummaryId hold.
   *
   * @param faults the rows with an id that is not a whole int, a Period below 1, a weight that is
   *     negative or not finite, or, from the SampleId {@link #MEAN} up, a Loss that is not finite;
   *     or, where events are read, an empty EventId
   * @param rows the rows of samples and of means
   * @param leastWeight NaN where the table has no weights, as is mostWeight
   */
  record SummaryCounts(
      long id,
      long faults,
      long rows,
      long lastPeriod,
      long lastSample,
      double leastWeight,
      double mostWeight) {
    /** The counts of both sets of rows, under this one's id. */
    public SummaryCounts plus(SummaryCounts other) {
      return new SummaryCounts(
          id,
          faults + other.faults,
          rows + other.rows,
          Math.max(lastPeriod, other.lastPeriod),
          Math.max(lastSample, other.lastSample),
          Math.min(leastWeight, other.leastWeight),
          Math.max(mostWeight, other.mostWeight));
    }
  }

  /** The least and the greatest weight on the rows of a period. */
  record PeriodWeights(int period, double least, double most) {}

  /** Counts the rows of up to so many summaries, in one pass. */
  List<SummaryCounts> countBySummary(int most);

  /** The cells of a row that has a fault. */
  List<@Nullable Object> faultyRow();

  /** The weights of each period that has any, in one pass. */
  List<PeriodWeights> weightsByPeriod();

  /** See {@link LongRows#eventLabels}. */
  List<List<String>> eventLabels(int most);

  /**
   * Adds up the losses of each period, sample and summary, in one pass. Every sample of every
   * period becomes a scenario, with an equal share of the period's weight.
   *
   * @param summaries the SummaryId of each of the schema's lines
   * @param means whether to take each event's mean as the one sample
   * @param rows how many rows the table has, by which the engine divides the work
   */
  Runner sum(
      WideSchema schema,
      List<Long> summaries,
      OasisPeriods periods,
      int samples,
      boolean means,
      long rows);
}
