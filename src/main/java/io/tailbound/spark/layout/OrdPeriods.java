package io.tailbound.spark.layout;

import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;

import io.tailbound.input.Numbers;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.layout.OrdTable.Survey;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * The periods of an Oasis run, of which its table shows only those with a loss.
 *
 * @param weights one for each period; empty where all weigh the same
 */
record OrdPeriods(long count, Optional<double[]> weights) {
  /** Oasis writes a weight with six decimals in CSV, and as a float in Parquet. */
  private static final double CSV_ROUNDING = 5.0001e-7;

  private static final double FLOAT_ROUNDING = 1.2e-7;

  /** Unequal weights are held on the driver. */
  private static final int MOST_WEIGHTS = 2_000_000;

  /** A round count is believed if losses reach this far into it. */
  private static final double NEARLY_ALL = 0.98;

  static OrdPeriods of(
      RawTable table,
      ScenarioSource source,
      OrdFiles beside,
      Survey survey,
      Dataset<Row> stored,
      Reading reading) {
    Double least = survey.leastWeight();
    Double most = survey.mostWeight();
    Optional<Long> stated =
        Optional.ofNullable(source.ord()).map(ord -> ord.periods()).or(beside::periods);
    Optional<double[]> listed = beside.periodWeights();
    boolean equal = least != null && least.equals(most);
    long count =
        stated
            .or(() -> listed.map(weights -> (long) weights.length))
            .or(() -> equal && least != null ? impliedBy(least, survey, reading) : Optional.empty())
            .orElseThrow(
                () ->
                    table.refusal(
                        "the files do not tell how many periods were run, and loss-free ones have"
                            + " no rows. Set scenarios.ord.periods."));
    if (survey.lastPeriod() > count) {
      throw table.refusal(
          "it holds Period %s, but there are said to be %s. Set scenarios.ord.periods to the number run."
              .formatted(survey.lastPeriod(), count));
    }
    if (listed.isEmpty() && (least == null || (equal && isRounded(least, 1.0 / count)))) {
      return new OrdPeriods(count, Optional.empty());
    }
    if (count > MOST_WEIGHTS) {
      throw table.refusal(
          "PeriodWeight is not 1 / %s, and at most %s periods can have weights of their own. Check"
                  .formatted(count, MOST_WEIGHTS)
              + " scenarios.ord.periods.");
    }
    reading.countScan();
    double[] seen = seenWeights(table, stored, (int) count);
    double[] weights =
        listed.isPresent() ? agreed(table, listed.get(), seen) : complete(table, seen);
    boolean alike = Arrays.stream(weights).allMatch(weight -> weight == weights[0] && weight > 0);
    return new OrdPeriods(count, alike ? Optional.empty() : Optional.of(weights));
  }

  /** The number of periods that weigh this much each, where rounding leaves no real doubt. */
  private static Optional<Long> impliedBy(double weight, Survey survey, Reading reading) {
    long count = weight > 0 ? Math.round(1 / weight) : 0;
    if (count == 0 || !isRounded(weight, 1.0 / count)) {
      return Optional.empty();
    }
    boolean moreFit = isRounded(weight, 1.0 / (count + 1));
    boolean fewerFit = survey.lastPeriod() < count && isRounded(weight, 1.0 / (count - 1));
    if (!moreFit && !fewerFit) {
      return Optional.of(count);
    }
    boolean round = Math.abs(count * weight - 1) <= FLOAT_ROUNDING;
    if (!round || survey.lastPeriod() < NEARLY_ALL * count) {
      return Optional.empty();
    }
    reading.warn(
        ("There are taken to be %s periods, from a PeriodWeight that may be rounded. Set"
                + " scenarios.ord.periods to be sure.")
            .formatted(count));
    return Optional.of(count);
  }

  private static boolean isRounded(double written, double exact) {
    return Math.abs(written - exact) <= CSV_ROUNDING + FLOAT_ROUNDING * exact;
  }

  /** Each period's weight in the table, or NaN. */
  private static double[] seenWeights(RawTable table, Dataset<Row> stored, int count) {
    double[] weights = new double[count];
    Arrays.fill(weights, Double.NaN);
    List<Row> periods =
        stored
            .groupBy(OrdTable.PERIOD)
            .agg(min(OrdTable.PERIOD_WEIGHT), max(OrdTable.PERIOD_WEIGHT))
            .na()
            .drop()
            .collectAsList();
    for (Row period : periods) {
      int number = (int) period.getDouble(0);
      if (period.getDouble(1) != period.getDouble(2)) {
        throw table.refusal(
            "the rows of Period %s differ in PeriodWeight. Use the table of one run."
                .formatted(number));
      }
      weights[number - 1] = period.getDouble(1);
    }
    return weights;
  }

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
