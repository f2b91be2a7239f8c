package io.tailbound.layout;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.layout.LongRows.Fault;
import io.tailbound.layout.LongRows.LineCounts;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table with one row per scenario, line and event, in which loss-free scenarios are absent. */
final class LongTableLayout {
  private final TableReader reader;
  private final RawTable table;
  private final ReadLog log;
  private final ScenarioSource source;
  private final LongLayout layout;
  private final LongRows.Columns columns;

  LongTableLayout(TableReader reader, ScenarioSource source, LongLayout layout) {
    this.reader = reader;
    this.source = source;
    this.layout = layout;
    table = reader.table();
    log = reader.log();
    List<RawColumn> keys =
        layout.scenario().stream().map(k -> table.require(k, "scenarios.long.scenario")).toList();
    RawColumn line = table.require(layout.line(), "scenarios.long.line");
    RawColumn value = table.require(layout.value(), "scenarios.long.value");
    Optional<RawColumn> weight =
        Optional.ofNullable(source.weight()).map(w -> table.require(w, "scenarios.weight"));
    List<RawColumn> used = new LongRows.Columns(keys, line, value, weight, List.of()).used();
    if (Set.copyOf(used).size() < used.size()) {
      throw table.refusal(
          "scenarios.long and scenarios.weight name one column twice. Give each its own column.");
    }
    // The CSV parser looks for the labels of totals itself, and names the line of the file.
    List<RawColumn> labels =
        table.columns().stream()
            .filter(column -> column.kind() == RawColumn.Kind.TEXT && !used.contains(column))
            .filter(column -> !table.format().equals("csv"))
            .toList();
    columns = new LongRows.Columns(keys, line, value, weight, labels);
  }

  WideTable read() {
    LongRows rows = reader.longRows(columns, source.filter());
    List<LineCounts> counts = EventLines.count(reader, rows::countByLine);
    if (counts.isEmpty()) {
      throw table.hasNoRows();
    }
    requirePlaced(rows, counts);
    List<String> seen = counts.stream().map(LineCounts::line).filter(Objects::nonNull).toList();
    List<String> lines = EventLines.choose(reader, source, EventLines.sorted(seen));
    Set<String> chosen = new HashSet<>(lines);
    List<LineCounts> ofChosen = counts.stream().filter(of -> chosen.contains(of.line())).toList();
    ofChosen.forEach(line -> requireValues(rows, line));
    ofChosen.forEach(line -> requireNoTotals(rows, line));
    warnOfUnusedColumns();

    String weight = columns.weight().map(RawColumn::name).orElse("");
    WideSchema schema = new WideSchema(table.name(), lines, weight, false);
    long size = counts.stream().mapToLong(LineCounts::rows).sum();
    return new WideTable(schema, rows.sum(schema, size, this::lossFreeScenarios), "long");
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
          columns.value().name() + " must be a finite number");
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
    return EventLines.refusal(table, columns.used(), row, rule);
  }

  /** An unused column is summed over. That is seldom meant if it names a trial or a basis. */
  private void warnOfUnusedColumns() {
    for (RawColumn column : table.columns()) {
      if (columns.used().contains(column) || Labels.mentions(source.filter(), column.name())) {
        continue;
      }
      if (Labels.isWeight(column.name())) {
        log.warn(
            "Column '%s' is not used. If it weighs the scenarios, set scenarios.weight."
                .formatted(column.name()));
      } else if (Labels.isSample(column.name())
          || Labels.isBasis(column.name())
          || column.kind() == RawColumn.Kind.PARTITION) {
        log.warn(
            ("Rows that differ only in '%s' are added up. If they are different scenarios, add it"
                    + " to scenarios.long.scenario; if alternatives, choose with scenarios.filter.")
                .formatted(column.name()));
      }
    }
  }

  /** Checks the scenarios that have rows against the settings, and says how many more there are. */
  private long lossFreeScenarios(LongRows.Seen found) {
    long seen = found.scenarios();
    if (found.weightClash() != null) {
      throw table.refusal(
          "the rows of scenario %s differ in '%s'. A scenario has one weight, on each of its rows."
              .formatted(found.weightClash(), source.weight()));
    }
    Long count = layout.count();
    if (count == null) {
      log.warn(
          ("scenarios.long.count is not set, so the %s scenarios seen are taken to be all there"
                  + " are. If loss-free scenarios have no rows, set it to the number simulated.")
              .formatted(seen));
      return 0;
    }
    if (seen > count) {
      throw table.refusal(
          ("it holds %s scenarios, but scenarios.long.count is %s. Set count to the number"
                  + " simulated, and check scenarios.long.scenario.")
              .formatted(seen, count));
    }
    if (seen < count && columns.weight().isPresent()) {
      throw table.refusal(
          ("%s of the %s scenarios have no row, so their '%s' is unknown. Give each a row with its"
                  + " weight and a value of 0.")
              .formatted(count - seen, count, source.weight()));
    }
    return count - seen;
  }
}
