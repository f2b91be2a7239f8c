package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The columns of a long table that the problem does not name. Rows are added up across them. */
final class UnusedColumns {

  private final TableReader reader;
  private final ScenarioSource source;
  private final List<RawColumn> columns;

  /** Those that would tell scenarios or alternatives apart, if they had several values. */
  private final List<RawColumn> watched;

  /** The named columns are all that the problem gives a use, with the keys and the events. */
  UnusedColumns(
      TableReader reader,
      ScenarioSource source,
      List<RawColumn> keys,
      List<RawColumn> events,
      List<RawColumn> named) {
    this.reader = reader;
    this.source = source;
    Set<RawColumn> used = Set.copyOf(named);
    // Each model numbers its own events, but a catalogue is an alternative even in an event's key.
    columns =
        reader.table().columns().stream()
            .filter(
                column ->
                    !used.contains(column)
                        || (events.contains(column)
                            && Labels.isBasis(column.name())
                            && !Labels.isModel(column.name())))
            .toList();
    List<RawColumn> alternatives = Alternatives.among(reader, unchosen().toList());
    // Beside a period, a year is only part of a date.
    boolean byYear =
        keys.stream()
            .map(RawColumn::name)
            .anyMatch(key -> Labels.isScenario(key) || Labels.isOtherYear(key));
    watched =
        unchosen()
            .filter(column -> column.kind() == Kind.TEXT || column.kind() == Kind.NUMBER)
            .filter(
                column ->
                    alternatives.contains(column)
                        || Labels.isSample(column.name())
                        || (!byYear && Labels.isScenario(column.name())))
            .toList();
  }

  /**
   * Text that may mark a row as a total, here or in some other columns. The CSV parser looks for
   * that itself.
   */
  List<RawColumn> labels(List<RawColumn> others) {
    return reader.table().isParsed()
        ? List.of()
        : Stream.concat(columns.stream(), others.stream())
            .distinct()
            .filter(column -> column.kind() == Kind.TEXT)
            .toList();
  }

  List<RawColumn> watched() {
    return watched;
  }

  void warn(LongRows rows) {
    for (RawColumn column : unchosen().toList()) {
      if (Labels.isWeight(column.name())) {
        reader
            .log()
            .warn(
                "Column '%s' is not used. If it weighs the scenarios, set scenarios.weight."
                    .formatted(column.name()));
      } else if (column.kind() == Kind.PARTITION) {
        warnOfSum(column, Alternatives.values(reader, source, column));
      } else if (watched.contains(column) && rows.varies(watched.indexOf(column))) {
        if (Labels.isScenario(column.name())) {
          reader
              .log()
              .warn(
                  ("Column %s looks like it tells scenarios apart, but is not in scenarios.long.scenario, so rows that differ only in it are added up,"
                          + " and those that share it may not be. If it does, add it there.")
                      .formatted(Names.quote(column.name())));
        } else {
          warnOfSum(column, Alternatives.values(reader, source, column));
        }
      }
    }
    warnOfAmounts();
  }

  private Stream<RawColumn> unchosen() {
    return columns.stream().filter(column -> !RowChoice.choosesBy(source, column.name()));
  }

  /** The values are none where they are not known, and are not listed if they are too many. */
  private void warnOfSum(RawColumn column, List<String> cells) {
    List<String> values = RowChoice.labels(cells);
    if (values.size() != 1) {
      String shown =
          values.isEmpty() || cells.size() >= Alternatives.MOST_SHOWN
              ? ""
              : " (" + Names.list(values) + ")";
      reader
          .log()
          .warn(
              ("Rows that differ only in %s%s are added up. If they are alternatives, choose with"
                      + " scenarios.where. If they are parts of one loss, list them all there. If they are"
                      + " different scenarios, add the column to scenarios.long.scenario.")
                  .formatted(Names.quote(column.name()), shown));
    }
  }

  private void warnOfAmounts() {
    ScenarioSource.LongLayout layout = source.longLayout();
    List<String> amounts =
        columns.stream()
            .filter(column -> column.kind() == Kind.NUMBER && !Labels.isIdentifier(column.name()))
            .map(RawColumn::name)
            .filter(Labels::isSideAmount)
            .toList();
    if (!amounts.isEmpty() && layout != null && layout.line() != null) {
      Map<String, Double> value = new LinkedHashMap<>(layout.value());
      amounts.forEach(name -> value.put(name, LayoutGuess.factorBesideLoss(name)));
      reader
          .log()
          .warn(
              ("Amounts beside the value are ignored: %s. To net them from a loss, set scenarios.long.value"
                      + " to %s. A factor of 0 ignores a column without this warning.")
                  .formatted(Names.list(amounts), LayoutGuess.spelled(value)));
    }
  }
}
