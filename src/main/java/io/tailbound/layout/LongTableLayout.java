package io.tailbound.layout;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.layout.LongRows.Fault;
import io.tailbound.layout.LongRows.LineCounts;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.source.FileSet;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with one row per scenario, line and event, in which loss-free scenarios are absent. */
final class LongTableLayout {
  /** Weights that come this near to 1 leave nothing. It allows for their rounding as floats. */
  private static final double WEIGHT_ROUNDING = 1e-7;

  private final TableReader reader;
  private final RawTable table;
  private final ReadLog log;
  private final ScenarioSource source;
  private final LongLayout layout;
  private final LongRows.Columns columns;
  private final UnusedColumns unused;
  private final EventRequest request;

  LongTableLayout(
      TableReader reader, ScenarioSource source, LongLayout layout, EventRequest request) {
    this.request = request;
    this.reader = reader;
    this.source = source;
    this.layout = layout;
    table = reader.table();
    log = reader.log();
    List<RawColumn> keys =
        layout.scenario().stream().map(k -> table.require(k, "scenarios.long.scenario")).toList();
    List<RawColumn> events =
        layout.event().stream().map(k -> table.require(k, "scenarios.long.event")).toList();
    Optional<RawColumn> line = Optional.ofNullable(layout.line()).map(this::lineColumn);
    Optional<RawColumn> weight =
        Optional.ofNullable(source.weight()).map(w -> table.require(w, "scenarios.weight"));
    List<RawColumn> named = new ArrayList<>(keys);
    named.addAll(events);
    line.ifPresent(named::add);
    weight.ifPresent(named::add);
    List<RawColumn> values = new ArrayList<>();
    List<Double> factors = new ArrayList<>();
    layout
        .value()
        .forEach(
            (name, factor) -> {
              RawColumn column = table.require(name, "scenarios.long.value");
              named.add(column);
              if (factor != 0) {
                values.add(column);
                factors.add(factor);
              }
            });
    if (Set.copyOf(named).size() < named.size()) {
      throw table.refusal(
          "scenarios.long and scenarios.weight name one column twice. Give each its own column.");
    }
    List<RawColumn> presumedText = List.of();
    if (line.isEmpty()) {
      LineColumns chosen = new LineColumns(reader, source, named);
      values.addAll(chosen.lines());
      named.addAll(values);
      presumedText = chosen.presumedText();
    }
    unused = new UnusedColumns(reader, source, keys, events, named);
    List<RawColumn> numbers = Stream.concat(values.stream(), weight.stream()).toList();
    EventColumns ofEvents =
        request.reads(!events.isEmpty()) ? eventColumns(events, named, numbers) : null;
    columns =
        new LongRows.Columns(
            keys,
            line,
            values,
            factors,
            weight,
            unused.labels(ofEvents == null ? List.of() : events),
            unused.watched(),
            presumedText,
            ofEvents);
  }

  /** The named columns are all that the problem gives a use. The numbers are among them. */
  private EventColumns eventColumns(
      List<RawColumn> events, List<RawColumn> named, List<RawColumn> numbers) {
    if (request.occurrences() && events.isEmpty()) {
      throw table.refusal(
          "a limit has basis: occurrence, but the table's events are not told apart. Set"
              + " scenarios.long.event to the columns that identify an event within a scenario.");
    }
    String wayOut =
        layout.line() == null
            ? "If it is not a line, list it under scenarios.exclude."
            : "Choose by a column of labels.";
    List<RawColumn> labels = EventColumns.named(table, request, numbers, wayOut);
    if (request.toStore()) {
      // One of several columns, such as the model, may be a label. A single one is an identifier.
      List<RawColumn> others =
          table.columns().stream()
              .filter(
                  column ->
                      !named.contains(column) || (events.size() > 1 && events.contains(column)))
              .toList();
      labels = EventColumns.withLikely(reader, source.filter(), labels, others);
    }
    return new EventColumns(events, events.size(), labels);
  }

  private RawColumn lineColumn(String name) {
    if (!name.equals(LongLayout.FILE) || table.find(name).isPresent()) {
      return table.require(name, "scenarios.long.line");
    }
    if (table.files().isEmpty()) {
      throw table.refusal(
          "scenarios.long.line is _file, but the table is not a set of files. Name a column.");
    }
    return RawColumn.FILE;
  }

  WideTable read() {
    LongRows rows = reader.longRows(columns, source.filter());
    List<LineCounts> counts = EventLines.count(reader, rows::countByLine);
    if (counts.isEmpty()) {
      throw table.hasNoRows();
    }
    requirePlaced(rows, counts);
    List<String> lines = lines(counts);
    Set<String> chosen = new HashSet<>(lines);
    List<LineCounts> ofChosen = counts.stream().filter(of -> chosen.contains(of.line())).toList();
    ofChosen.forEach(line -> requireValues(rows, line));
    ofChosen.forEach(line -> requireNoTotals(rows, line));
    warnOfSentinels(rows, ofChosen);
    unused.warn(rows);
    if (columns.line().isEmpty()
        && lines.size() == 1
        && RepeatedScenarios.acrossFiles(reader, source, columns.keys())) {
      log.warn(
          "The files are added up as one line. If each is a line, set scenarios.long.line to _file, and scenarios.long.value to %s."
              .formatted(LayoutGuess.spelled(lines.get(0))));
    }

    String weight = columns.weight().map(RawColumn::name).orElse("");
    WideSchema schema =
        new WideSchema(table.name(), lines, weight, false, eventGroups(rows, ofChosen));
    long size = counts.stream().mapToLong(LineCounts::rows).sum();
    return new WideTable(schema, rows.sum(schema, size, this::lossFreeScenarios), "long");
  }

  private @Nullable EventGroups eventGroups(LongRows rows, List<LineCounts> counts) {
    EventColumns events = columns.events();
    if (events == null) {
      return null;
    }
    Optional<LineCounts> unnamed =
        counts.stream()
            .filter(line -> line.count(Fault.NO_EVENT) > 0)
            .min(Comparator.comparing(line -> String.valueOf(line.line())));
    if (request.occurrences() && unnamed.isPresent()) {
      throw refusal(
          rows.rowWith(Fault.NO_EVENT, unnamed.get().line()),
          "a limit has basis: occurrence, so each loss needs its event in "
              + Names.list(layout.event()));
    }
    return EventGroups.of(reader, request, events, unnamed.isEmpty(), rows::eventLabels);
  }

  private List<String> lines(List<LineCounts> counts) {
    if (columns.line().isEmpty()) {
      return columns.values().stream().map(RawColumn::name).toList();
    }
    Stream<String> seen = counts.stream().map(LineCounts::line).filter(Objects::nonNull);
    if (columns.line().get().equals(RawColumn.FILE)) {
      // A file with no rows is a line too, and two files of one name are refused as two lines.
      List<String> files =
          table.files().stream().map(file -> FileSet.stem(file.location())).toList();
      seen = Stream.concat(files.stream(), seen.filter(name -> !files.contains(name)));
    }
    return EventLines.choose(reader, source, EventLines.sorted(seen.toList()));
  }

  /** A sentinel is lost once it is added to other events, so it is looked for in the rows. */
  private void warnOfSentinels(LongRows rows, List<LineCounts> counts) {
    List<String> lines =
        counts.stream()
            .filter(line -> 2 * line.count(Fault.SENTINEL) > line.count(Fault.NEGATIVE))
            .map(LineCounts::line)
            .filter(Objects::nonNull)
            .sorted()
            .toList();
    if (!lines.isEmpty()) {
      Object value = rows.rowWith(Fault.SENTINEL, lines.get(0)).get(columns.keys().size() + 1);
      log.warn(Sentinels.warning(Double.parseDouble(String.valueOf(value)), lines));
    }
  }

  private void requirePlaced(LongRows rows, List<LineCounts> counts) {
    if (counts.stream().anyMatch(line -> line.count(Fault.UNPLACED) > 0)) {
      throw refusal(
          rows.rowWith(Fault.UNPLACED, null),
          "each row needs a line and a scenario that is not a total"
              + (columns.weight().isPresent() ? ", and a weight of at least 0" : ""));
    }
  }

  private void requireValues(LongRows rows, LineCounts counts) {
    if (counts.count(Fault.BAD_VALUE) > 0) {
      throw refusal(
          rows.rowWith(Fault.BAD_VALUE, counts.line()),
          columns.valueName() + " must be a finite number");
    }
  }

  /**
   * If all of a line's rows say Total, the word describes the figures and no row sums up others.
   */
  private void requireNoTotals(LongRows rows, LineCounts counts) {
    if (counts.count(Fault.TOTAL) > 0 && counts.count(Fault.TOTAL) < counts.rows()) {
      List<@Nullable Object> row = rows.rowWith(Fault.TOTAL, counts.line());
      String column = String.valueOf(row.get(row.size() - 1));
      throw refusal(row, "its " + Names.quote(column) + " marks it as a total of other rows");
    }
  }

  private InputException refusal(List<@Nullable Object> row, String rule) {
    return EventLines.refusal(table, columns.headings(), row, rule);
  }

  /** Checks the scenarios that have rows against the settings, and says how many more there are. */
  private LongRows.LossFree lossFreeScenarios(LongRows.Seen found) {
    long seen = found.scenarios();
    if (found.weightClash() != null) {
      throw table.refusal(
          "the rows of scenario %s differ in '%s'. A scenario has one weight, on each of its rows."
              .formatted(found.weightClash(), source.weight()));
    }
    Long count = layout.count();
    RawColumn key = columns.keys().get(0);
    Long drawn = EventLossTable.yearsDrawn(key);
    if (drawn != null
        && !drawn.equals(count)
        && columns.keys().size() == 1
        && !RowChoice.choosesBy(source, key.name())) {
      log.warn(
          "simulate drew %s years for this table. If all are read, set scenarios.long.count to that."
              .formatted(drawn));
    }
    if (count == null) {
      log.warn(
          ("scenarios.long.count is not set, so the %s scenarios seen are taken to be all there"
                  + " are. If loss-free scenarios have no rows, set it to the number simulated.")
              .formatted(seen));
      if (columns.weight().isPresent() && found.weight() < 1 - WEIGHT_ROUNDING) {
        log.warn(
            ("The weights add up to %s, and are scaled to 1. If the rest belongs to loss-free"
                    + " scenarios, the capital is too high until scenarios.long.count is set.")
                .formatted(
                    Numbers.show(Double.parseDouble(Float.toString((float) found.weight())))));
      }
      return new LongRows.LossFree(0, 0);
    }
    if (seen > count) {
      throw table.refusal(
          ("it holds %s scenarios, but scenarios.long.count is %s. Set count to the number"
                  + " simulated, and check scenarios.long.scenario.")
              .formatted(seen, count));
    }
    double left = 1 - found.weight();
    if (seen < count && columns.weight().isPresent() && left < WEIGHT_ROUNDING) {
      throw table.refusal(
          ("%s of the %s scenarios have no row, and would share what is left of a weight of 1, but the others' '%s' leaves nothing."
                  + " Give weights that are probabilities, or set scenarios.long.count to %s if there are no other scenarios.")
              .formatted(count - seen, count, source.weight(), seen));
    }
    if (seen < count
        && columns.weight().isPresent()
        && columns.keys().stream().anyMatch(each -> RowChoice.choosesBy(source, each.name()))) {
      log.warn(
          ("Rows are chosen by their scenario, and the weight of any scenario that is left out goes"
                  + " to the %s loss-free ones. That understates the capital, unless '%s' adds up to"
                  + " 1 over the chosen scenarios.")
              .formatted(count - seen, source.weight()));
    }
    return new LongRows.LossFree(count - seen, seen < count ? left / (count - seen) : 0);
  }
}
