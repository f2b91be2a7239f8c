package io.tailbound.spark.layout;

import static io.tailbound.spark.layout.Reshape.LINE;
import static io.tailbound.spark.layout.Reshape.LINES;
import static io.tailbound.spark.layout.Reshape.VALUE;
import static io.tailbound.spark.layout.Reshape.WEIGHT;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.element_at;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.when;

import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.WideTable;
import io.tailbound.spark.source.Labels;
import io.tailbound.spark.source.RawColumn;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import io.tailbound.spark.source.Selection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** An Oasis sample period loss table (SPLT). A scenario is one sample of one period. */
final class OrdTable {
  static final String PERIOD = "Period";
  static final String PERIOD_WEIGHT = "PeriodWeight";
  private static final String SAMPLE = "SampleId";
  private static final String SUMMARY = "SummaryId";
  private static final String LOSS = "Loss";
  private static final List<String> REQUIRED = List.of(PERIOD, SAMPLE, SUMMARY, LOSS);

  /** Sample ids below 1 hold statistics of an event. This one is its analytical mean. */
  private static final int MEAN = -1;

  private final RawTable table;
  private final ScenarioSource source;
  private final Reading reading;
  private final OrdFiles beside;
  private final List<RawColumn> used = new ArrayList<>();

  OrdTable(RawTable table, ScenarioSource source, Reading reading) {
    this.table = table;
    this.source = source;
    this.reading = reading;
    refuseOtherReports(table);
    REQUIRED.forEach(name -> used.add(table.require(name, "scenarios.ord")));
    table.find(PERIOD_WEIGHT).ifPresent(used::add);
    String weight = source.weight();
    if (weight != null && !weight.equalsIgnoreCase(PERIOD_WEIGHT)) {
      throw table.refusal("an Oasis table is weighed by PeriodWeight. Remove scenarios.weight.");
    }
    beside = new OrdFiles(table, reading);
  }

  static boolean recognises(RawTable table) {
    return REQUIRED.stream().allMatch(name -> table.find(name).isPresent());
  }

  /** Oasis's other reports hold numbers too, and would pass for wide tables. */
  static void refuseOtherReports(RawTable table) {
    boolean report =
        Stream.of("SampleId", "SampleType", "EPCalc", "Quantile", "EventId")
            .anyMatch(name -> table.find(name).isPresent());
    if (report && table.find(SUMMARY).isPresent() && !recognises(table)) {
      throw table.refusal(
          "it is an Oasis report, but lacks one of Period, SampleId and Loss. Use the sample period"
              + " loss table, *_splt, which the ord_output setting plt_sample writes.");
    }
  }

  Shaped read() {
    Dataset<Row> stored = stored();
    Survey survey = survey(stored);
    int samples = samples(survey);
    OrdPeriods periods = OrdPeriods.of(table, source, beside, survey, stored, reading);
    Map<String, String> ids = idsByName(survey.summaries());
    List<String> lines = EventLines.choose(table, source, List.copyOf(ids.keySet()), reading);

    Column wanted = survey.lastSample() > 0 ? col(SAMPLE).gt(0) : col(SAMPLE).equalTo(MEAN);
    Dataset<Row> events =
        stored
            .filter(wanted)
            .select(
                col(SUMMARY).cast("long").cast("string").as(LINE),
                col(LOSS).as(VALUE),
                lit(null).cast("double").as(WEIGHT),
                col(PERIOD).cast("long").as(Reshape.key(0)),
                when(col(SAMPLE).gt(0), col(SAMPLE)).otherwise(1).cast("long").as(Reshape.key(1)))
            .union(everyScenario(periods, samples));
    long rows = survey.rows() + periods.count() * samples;
    Dataset<Row> sums =
        reading.keep(Reshape.sum(events, 1, lines.stream().map(ids::get).toList(), rows));

    boolean weighted = periods.weights().isPresent();
    Dataset<Row> data =
        weighted ? sums.select(LINES, WEIGHT, Reshape.key(0)) : sums.select(LINES, Reshape.key(0));
    return new Shaped(
        new WideTable(data, lines, weighted ? PERIOD_WEIGHT : "", true, table.name()), "ord", true);
  }

  /** The columns in use as doubles, under their standard names. */
  private Dataset<Row> stored() {
    List<String> names = new ArrayList<>(REQUIRED);
    names.add(PERIOD_WEIGHT);
    Dataset<Row> data =
        table
            .select(new Selection(List.of(), used, List.of(), source.filter()))
            .toDF(names.subList(0, used.size()).toArray(String[]::new));
    return data.select(
        names.stream()
            .map(n -> (names.indexOf(n) < used.size() ? col(n) : lit(null)).cast("double").as(n))
            .toArray(Column[]::new));
  }

  /** What one pass over the table shows. The weights are null where it has none. */
  record Survey(
      List<Long> summaries,
      long rows,
      long lastPeriod,
      long lastSample,
      @Nullable Double leastWeight,
      @Nullable Double mostWeight) {}

  private Survey survey(Dataset<Row> stored) {
    reading.countScan();
    List<Row> groups =
        stored
            .groupBy(SUMMARY)
            .agg(
                count(when(Events.breaks(sound()), 1)).as("faults"),
                count(when(col(SAMPLE).geq(MEAN).and(col(SAMPLE).notEqual(0)), 1)).as("rows"),
                max(PERIOD).as(PERIOD),
                max(SAMPLE).as(SAMPLE),
                min(PERIOD_WEIGHT).as("least"),
                max(PERIOD_WEIGHT).as("most"))
            .takeAsList(EventLines.MAX_SEEN + 1);
    if (groups.size() > EventLines.MAX_SEEN) {
      LineChoice.requireWithinLimit(table, groups.size());
    }
    if (groups.stream().anyMatch(group -> group.<Long>getAs("faults") > 0)) {
      throw Events.refusal(
          table,
          stored.filter(Events.breaks(sound())),
          used,
          "ids must be whole numbers, Period at least 1, Loss finite and PeriodWeight at least 0");
    }
    long rows = groups.stream().mapToLong(group -> group.<Long>getAs("rows")).sum();
    if (rows == 0) {
      throw Layouts.empty(table);
    }
    return new Survey(
        values(groups, SUMMARY).map(Double::longValue).sorted().toList(),
        rows,
        values(groups, PERIOD).reduce(Math::max).orElseThrow().longValue(),
        values(groups, SAMPLE).reduce(Math::max).orElseThrow().longValue(),
        values(groups, "least").reduce(Math::min).orElse(null),
        values(groups, "most").reduce(Math::max).orElse(null));
  }

  private static Stream<Double> values(List<Row> groups, String column) {
    return groups.stream()
        .filter(group -> !group.isNullAt(group.fieldIndex(column)))
        .map(group -> group.<Double>getAs(column));
  }

  private Column sound() {
    Column sound = col(PERIOD).geq(1).and(col(SAMPLE).lt(MEAN).or(Events.finite(LOSS)));
    for (String id : List.of(PERIOD, SAMPLE, SUMMARY)) {
      sound = sound.and(col(id).mod(1).equalTo(0)).and(col(id).leq(Integer.MAX_VALUE));
    }
    return used.size() == REQUIRED.size()
        ? sound
        : sound.and(Events.finite(PERIOD_WEIGHT)).and(col(PERIOD_WEIGHT).geq(0));
  }

  private int samples(Survey survey) {
    Optional<Integer> stated = Optional.ofNullable(source.ord()).map(ord -> ord.samples());
    if (survey.lastSample() < 1) {
      reading.warn(
          "The table has no samples, so each event's analytical mean (SampleId -1) is used. That"
              + " hides the spread within an event, and understates the tail.");
      return 1;
    }
    Optional<Integer> known = stated.or(beside::samples);
    if (known.isEmpty()) {
      reading.warn(
          ("The highest SampleId, %s, is taken as the number of samples. Set scenarios.ord.samples,"
                  + " or keep analysis_settings.json beside the table.")
              .formatted(survey.lastSample()));
      return (int) survey.lastSample();
    }
    String origin = stated.isPresent() ? "scenarios.ord.samples" : "analysis_settings.json";
    if (survey.lastSample() > known.get()) {
      throw table.refusal(
          "it holds SampleId %s, but %s gives %s samples. Set scenarios.ord.samples to the number run."
              .formatted(survey.lastSample(), origin, known.get()));
    }
    if (survey.lastSample() < known.get()) {
      reading.warn(
          "%s gives %s samples, but none above %s has a loss. They count as loss-free: check it."
              .formatted(origin, known.get(), survey.lastSample()));
    }
    return known.get();
  }

  /** The id of each line by its name. A summary that has no loss is still a line. */
  private Map<String, String> idsByName(List<Long> seen) {
    Map<Long, String> names = beside.summaryNames();
    if (names.isEmpty()) {
      reading.warn("No summary-info file is beside the table, so lines are named by SummaryId.");
    }
    for (long id : seen) {
      if (!names.isEmpty() && !names.containsKey(id)) {
        throw table.refusal(
            "SummaryId %s is not in its summary-info file. Keep the files of one run together."
                .formatted(id));
      }
    }
    boolean chosen = names.isEmpty() || Labels.mentions(source.filter(), SUMMARY);
    Map<String, String> ids = new LinkedHashMap<>();
    for (long id : chosen ? seen : List.copyOf(names.keySet())) {
      String name = names.getOrDefault(id, Long.toString(id));
      if (ids.put(name, Long.toString(id)) != null) {
        throw table.refusal(
            "its summary-info file names two summaries '%s'. Rename one.".formatted(name));
      }
    }
    return ids;
  }

  /** A row with no loss for each period and sample, since Oasis leaves loss-free ones out. */
  private Dataset<Row> everyScenario(OrdPeriods periods, int samples) {
    long scenarios = periods.count() * samples;
    Column period = expr("id div " + samples).plus(1);
    Column weight =
        periods
            .weights()
            .map(weights -> element_at(lit(weights), period.cast("int")).divide(samples))
            .orElse(lit(null));
    return reading
        .spark()
        .range(0, scenarios, 1, Reshape.partitions(scenarios))
        .select(
            lit(null).cast("string"),
            lit(0.0),
            weight.cast("double"),
            period,
            col("id").mod(samples).plus(1));
  }
}
