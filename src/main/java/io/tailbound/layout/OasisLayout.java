package io.tailbound.layout;

import io.tailbound.layout.OasisRows.SummaryCounts;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** An Oasis sample period loss table (SPLT). A scenario is one sample of one period. */
final class OasisLayout {
  private static final String PERIOD_WEIGHT = "PeriodWeight";
  private static final String SUMMARY = "SummaryId";
  private static final List<String> REQUIRED = List.of("Period", "SampleId", SUMMARY, "Loss");
  private static final String EVENT = "EventId";

  /** An event of the catalogue may occur twice in one period, and only its date then differs. */
  private static final List<String> DATE = List.of("Year", "Month", "Day", "Hour", "Minute");

  private final TableReader reader;
  private final RawTable table;
  private final ReadLog log;
  private final ScenarioSource source;
  private final OasisFiles beside;
  private final EventRequest request;
  private final List<RawColumn> used = new ArrayList<>();

  OasisLayout(TableReader reader, ScenarioSource source, EventRequest request) {
    this.request = request;
    this.reader = reader;
    this.source = source;
    table = reader.table();
    log = reader.log();
    refuseOtherReports(table);
    REQUIRED.forEach(name -> used.add(table.require(name, "scenarios.ord")));
    table.find(PERIOD_WEIGHT).ifPresent(used::add);
    String weight = source.weight();
    if (weight != null && !weight.equalsIgnoreCase(PERIOD_WEIGHT)) {
      throw table.refusal("an Oasis table is weighed by PeriodWeight. Remove scenarios.weight.");
    }
    beside = new OasisFiles(reader);
  }

  static boolean recognises(RawTable table) {
    return REQUIRED.stream().allMatch(name -> table.find(name).isPresent());
  }

  /** Oasis's other reports hold numbers too, and would pass for wide tables. */
  static void refuseOtherReports(RawTable table) {
    boolean report =
        Stream.of("SampleId", "SampleType", "EPCalc", "Quantile", EVENT)
            .anyMatch(name -> table.find(name).isPresent());
    if (report && table.find(SUMMARY).isPresent() && !recognises(table)) {
      throw table.refusal(
          "it is an Oasis report, but lacks one of Period, SampleId and Loss. Use the sample period"
              + " loss table, *_splt, which the ord_output setting plt_sample writes.");
    }
  }

  WideTable read() {
    EventColumns events = request.reads(table.find(EVENT).isPresent()) ? eventColumns() : null;
    List<RawColumn> keys = events == null ? List.of() : events.all();
    OasisRows rows =
        reader.oasisRows(new Projection(keys, used, List.of(), source.filter(), keys), events);
    List<SummaryCounts> summaries = EventLines.count(reader, rows::countBySummary);
    SummaryCounts all =
        summaries.stream().reduce(SummaryCounts::plus).orElseThrow(table::hasNoRows);
    if (all.faults() > 0) {
      throw EventLines.refusal(
          table,
          used.stream().map(RawColumn::name).toList(),
          rows.faultyRow(),
          "ids must be whole numbers, Period at least 1, Loss finite and PeriodWeight at least 0"
              + (events == null || events.shown() == 0 ? "" : ", and EventId must be filled"));
    }
    if (all.rows() == 0) {
      throw table.hasNoRows();
    }
    int samples = samples(all.lastSample());
    warnOfChosen("Period");
    if (samples > 1) {
      warnOfChosen("SampleId");
    }
    OasisPeriods periods = OasisPeriods.of(reader, source, beside, all, rows);
    Map<String, Long> ids = idsByName(summaries.stream().map(SummaryCounts::id).sorted().toList());
    List<String> lines = EventLines.choose(reader, source, List.copyOf(ids.keySet()));

    String weight = periods.weights().isPresent() ? PERIOD_WEIGHT : "";
    EventGroups groups =
        events == null ? null : EventGroups.of(reader, request, events, true, rows::eventLabels);
    WideSchema schema = new WideSchema(table.name(), lines, weight, true, groups);
    List<Long> chosen = lines.stream().map(ids::get).toList();
    Runner runner = rows.sum(schema, chosen, periods, samples, all.lastSample() < 1, all.rows());
    return new WideTable(schema, runner, "ord");
  }

  private void warnOfChosen(String id) {
    if (RowChoice.choosesBy(source, id)) {
      log.warn(
          ("Rows are chosen by %s. One that is left out still counts, as loss-free, if it is within"
                  + " the run's number of them. That understates the capital.")
              .formatted(id));
    }
  }

  private EventColumns eventColumns() {
    List<RawColumn> labels =
        EventColumns.named(table, request, used, "To choose summaries, use the limit's lines.");
    Optional<RawColumn> id = table.find(EVENT);
    if (id.isEmpty() && request.occurrences()) {
      throw table.refusal(
          "a limit has basis: occurrence, but the table has no EventId. Use the sample period loss table as Oasis wrote it.");
    }
    Stream<RawColumn> date = DATE.stream().flatMap(name -> table.find(name).stream());
    return id.isEmpty()
        ? new EventColumns(List.of(), 0, labels)
        : new EventColumns(Stream.concat(id.stream(), date).toList(), 1, labels);
  }

  private int samples(long lastSample) {
    Optional<Integer> stated = Optional.ofNullable(source.ord()).map(ord -> ord.samples());
    if (lastSample < 1) {
      log.warn(
          "The table has no samples, so each event's analytical mean (SampleId -1) is used. That"
              + " hides the spread within an event, and understates the tail.");
      return 1;
    }
    Optional<Integer> known = stated.or(beside::samples);
    if (known.isEmpty()) {
      log.warn(
          ("The highest SampleId, %s, is taken as the number of samples. Set scenarios.ord.samples,"
                  + " or keep analysis_settings.json beside the table.")
              .formatted(lastSample));
      return (int) lastSample;
    }
    String origin = stated.isPresent() ? "scenarios.ord.samples" : "analysis_settings.json";
    if (lastSample > known.get()) {
      throw table.refusal(
          "it holds SampleId %s, but %s gives %s samples. Set scenarios.ord.samples to the number run."
              .formatted(lastSample, origin, known.get()));
    }
    if (lastSample < known.get()) {
      log.warn(
          "%s gives %s samples, but none above %s has a loss. They count as loss-free: check it."
              .formatted(origin, known.get(), lastSample));
    }
    return known.get();
  }

  /** The id of each line by its name. A summary that has no loss is still a line. */
  private Map<String, Long> idsByName(List<Long> seen) {
    Map<Long, String> names = beside.summaryNames();
    if (names.isEmpty()) {
      log.warn("No summary-info file is beside the table, so lines are named by SummaryId.");
    }
    for (long id : seen) {
      if (!names.isEmpty() && !names.containsKey(id)) {
        throw table.refusal(
            "SummaryId %s is not in its summary-info file. Keep the files of one run together."
                .formatted(id));
      }
    }
    boolean chosen = names.isEmpty() || RowChoice.choosesBy(source, SUMMARY);
    Map<String, Long> ids = new LinkedHashMap<>();
    for (long id : chosen ? seen : List.copyOf(names.keySet())) {
      String name = names.getOrDefault(id, Long.toString(id));
      if (ids.put(name, id) != null) {
        throw table.refusal(
            "its summary-info file names two summaries '%s'. Rename one.".formatted(name));
      }
    }
    return ids;
  }
}
