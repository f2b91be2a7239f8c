package io.tailbound.layout;

import io.tailbound.input.Numbers;
import io.tailbound.layout.OasisRows.SummaryCounts;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * The periods of an Oasis run, of which its table shows only those with a loss.
 *
 * @param weights one for each period; empty where all weigh the same
 */
public record OasisPeriods(long count, Optional<double[]> weights) {
  /** The absolute error of a weight in CSV, where Oasis writes six decimals. */
  private static final double CSV_ROUNDING = 5.0001e-7;

  /** The relative error of a weight in Parquet, where Oasis writes a float. */
  private static final double FLOAT_ROUNDING = 1.2e-7;

  /** Rounding may leave a weight in doubt by this share of itself with no warning. */
  private static final double HARMLESS_DOUBT = 1e-4;

  /** Beyond this share, a tail that rests on the lightest periods could be materially wrong. */
  private static final double MOST_DOUBT = 0.01;

  /** The most periods with unequal weights, which are held in one array and sent to each task. */
  private static final int MOST_WEIGHTS = 2_000_000;

  /** A count that rounding leaves in doubt is believed if the last loss is this share into it. */
  private static final double NEARLY_ALL = 0.98;

  static OasisPeriods of(
      TableReader reader,
      ScenarioSource source,
      OasisFiles beside,
      SummaryCounts all,
      OasisRows rows) {
    RawTable table = reader.table();
    double least = all.leastWeight();
    Optional<Long> stated =
        Optional.ofNullable(source.ord()).map(ord -> ord.periods()).or(beside::periods);
    Optional<double[]> listed = beside.periodWeights();
    boolean equal = least == all.mostWeight();
    long count =
        stated
            .or(() -> listed.map(weights -> (long) weights.length))
            .or(() -> equal ? impliedBy(least, all.lastPeriod(), reader.log()) : Optional.empty())
            .orElseThrow(
                () ->
                    table.refusal(
                        "the files do not tell how many periods were run, and loss-free ones have"
                            + " no rows. Set scenarios.ord.periods."));
    if (all.lastPeriod() > count) {
      throw table.refusal(
          "it holds Period %s, but there are said to be %s. Set scenarios.ord.periods to the number run."
              .formatted(all.lastPeriod(), count));
    }
    if (listed.isEmpty() && (Double.isNaN(least) || (equal && isRounded(least, 1.0 / count)))) {
      return new OasisPeriods(count, Optional.empty());
    }
    if (count > MOST_WEIGHTS) {
      throw table.refusal(
          "PeriodWeight is not 1 / %s, and at most %s periods can have weights of their own. Check"
                  .formatted(count, MOST_WEIGHTS)
              + " scenarios.ord.periods.");
    }
    reader.log().countScan();
    double[] seen = seenWeights(table, rows, (int) count);
    double[] weights =
        listed.isPresent() ? agreed(table, listed.get(), seen) : complete(table, seen);
    if (listed.isEmpty()) {
      checkRounding(table, seen, reader.log());
    }
    boolean alike = Arrays.stream(weights).allMatch(weight -> weight == weights[0] && weight > 0);
    return new OasisPeriods(count, alike ? Optional.empty() : Optional.of(weights));
  }

  /**
   * The count is 1 / weight if no neighbouring count rounds to the same weight. Otherwise it is
   * taken, with a warning, only if the weight is exactly its inverse and losses nearly reach it.
   */
  private static Optional<Long> impliedBy(double weight, long lastPeriod, ReadLog log) {
    long count = weight > 0 ? Math.round(1 / weight) : 0;
    if (count == 0 || !isRounded(weight, 1.0 / count)) {
      return Optional.empty();
    }
    boolean moreFit = isRounded(weight, 1.0 / (count + 1));
    boolean fewerFit = lastPeriod < count && isRounded(weight, 1.0 / (count - 1));
    if (!moreFit && !fewerFit) {
      return Optional.of(count);
    }
    boolean round = Math.abs(count * weight - 1) <= FLOAT_ROUNDING;
    if (!round || lastPeriod < NEARLY_ALL * count) {
      return Optional.empty();
    }
    log.warn(
        ("There are taken to be %s periods, from a PeriodWeight that may be rounded. Set"
                + " scenarios.ord.periods to be sure.")
            .formatted(count));
    return Optional.of(count);
  }

  private static boolean isRounded(double written, double exact) {
    return Math.abs(written - exact) <= CSV_ROUNDING + FLOAT_ROUNDING * exact;
  }

  /** Each period's weight in the table, or NaN. */
  private static double[] seenWeights(RawTable table, OasisRows rows, int count) {
    double[] weights = new double[count];
    Arrays.fill(weights, Double.NaN);
    for (OasisRows.PeriodWeights seen : rows.weightsByPeriod()) {
      if (seen.least() != seen.most()) {
        throw table.refusal(
            "the rows of Period %s differ in PeriodWeight. Use the table of one run."
                .formatted(seen.period()));
      }
      weights[seen.period() - 1] = seen.least();
    }
    return weights;
  }

  /** The periods file's weights, once those in the table are seen to agree with them. */
  private static double[] agreed(RawTable table, double[] listed, double[] seen) {
    if (listed.length != seen.length) {
      throw table.refusal(
          "its periods file lists %s periods, but there are said to be %s. Check scenarios.ord.periods."
              .formatted(listed.length, seen.length));
    }
    for (int i = 0; i < seen.length; i++) {
      if (!Double.isNaN(seen[i]) && !isRounded(seen[i], listed[i])) {
        throw table.refusal(
            "Period %s weighs %s, but %s in the periods file. Keep the files of one run together."
                .formatted(i + 1, Numbers.show(seen[i]), Numbers.show(listed[i])));
      }
    }
    return listed;
  }

  /**
   * Weights that all end at the sixth decimal may be rounded. The lightest lose the most by that,
   * and under importance sampling they are the tail.
   */
  private static void checkRounding(RawTable table, double[] weights, ReadLog log) {
    double least = Arrays.stream(weights).min().orElseThrow();
    boolean sixDecimals =
        Arrays.stream(weights)
            .allMatch(w -> Math.abs(w - Math.rint(w * 1e6) / 1e6) <= FLOAT_ROUNDING * w);
    if (!sixDecimals || CSV_ROUNDING <= HARMLESS_DOUBT * least) {
      return;
    }
    String doubt =
        ("PeriodWeight has six decimals, so its least value, %s, may be off by 0.0000005. Put the"
                + " run's periods.csv or periods.bin beside the table.")
            .formatted(String.format(Locale.ROOT, "%.6f", least));
    // Oasis does not round in Parquet, so there the weights are exact unless they came from CSV.
    if (CSV_ROUNDING > MOST_DOUBT * least && !table.format().equals("parquet")) {
      throw table.refusal(doubt);
    }
    log.warn(doubt);
  }

  private static double[] complete(RawTable table, double[] seen) {
    long absent = Arrays.stream(seen).filter(Double::isNaN).count();
    if (absent > 0) {
      throw table.refusal(
          ("PeriodWeight is not 1 / %s throughout, so the weights of the %s periods with no rows are"
                  + " unknown. Check scenarios.ord.periods, or put the run's periods.csv or"
                  + " periods.bin beside the table.")
              .formatted(seen.length, absent));
    }
    return seen;
  }
}
