package io.tailbound.spark.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.spark.source.Labels;
import io.tailbound.spark.source.RawColumn;
import io.tailbound.spark.source.RawColumn.Kind;
import io.tailbound.spark.source.RawTable;
import io.tailbound.spark.source.Reading;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Sorts the columns of a wide table into lines, the weight, and those that are left out. */
final class WideColumns {
  private final RawTable table;
  private final LineChoice choice;
  private final Optional<RawColumn> weight;
  private final Optional<RawColumn> period;
  private final List<RawColumn> lines = new ArrayList<>();
  private final List<RawColumn> presumedText = new ArrayList<>();
  private final List<String> leftOut = new ArrayList<>();

  /** Why a column was left out, where the problem file did not ask for it. */
  private final Map<String, String> reasons = new LinkedHashMap<>();

  private WideColumns(RawTable table, ScenarioSource source) {
    this.table = table;
    choice = new LineChoice(table, source, table.names());
    weight =
        Optional.ofNullable(source.weight())
            .map(name -> table.require(name, "scenarios.weight"))
            .or(() -> Prepared.weight(table));
    period = Prepared.period(table);
  }

  static WideColumns of(RawTable table, ScenarioSource source) {
    WideColumns columns = new WideColumns(table, source);
    table.columns().forEach(columns::place);
    columns.checkLines();
    return columns;
  }

  List<RawColumn> lines() {
    return lines;
  }

  Optional<RawColumn> weight() {
    return weight;
  }

  Optional<RawColumn> period() {
    return period;
  }

  List<RawColumn> presumedText() {
    return presumedText;
  }

  List<String> leftOut() {
    return leftOut;
  }

  /** Records what was left out, and warns of what the problem file did not ask for. */
  void report(Reading reading) {
    reading.leaveOut(leftOut);
    if (!reasons.isEmpty()) {
      reading.warn(
          "Not taken as lines: %s. To take one, name it under scenarios.columns or lines; to"
                  .formatted(describeReasons())
              + " silence this, list it under scenarios.exclude.");
    }
    if (lines.size() == 1 && lines.get(0).kind() == Kind.NUMBER && reasons.size() > 1) {
      reading.warn(
          "'%s' is the only line. If the table has a row per scenario and line, set scenarios.long."
              .formatted(lines.get(0).name()));
    }
  }

  private void place(RawColumn column) {
    String name = column.name();
    if (weight.equals(Optional.of(column)) || period.equals(Optional.of(column))) {
      if (choice.insistsOn(name)) {
        throw table.refusal(
            "column '%s' cannot be both a line and the scenarios' weight or period. Take it out of"
                    .formatted(name)
                + " scenarios.columns and lines.");
      }
    } else if (choice.rejects(name)) {
      leftOut.add(name);
    } else if (choice.insistsOn(name) || Prepared.isLine(column)) {
      lines.add(column);
    } else {
      reasonAgainst(column).ifPresentOrElse(why -> leaveOut(column, why), () -> take(column));
    }
  }

  private Optional<String> reasonAgainst(RawColumn column) {
    boolean numeric = column.kind() == Kind.NUMBER || column.kind() == Kind.VECTOR;
    if (!numeric) {
      return Optional.of(column.kind().description());
    }
    if (Labels.isIdentifier(column.name())) {
      return Optional.of("named like an identifier");
    }
    boolean total = Labels.isTotal(column.name()) && column.kind() == Kind.NUMBER;
    return total ? Optional.of("named like a total") : Optional.empty();
  }

  private void leaveOut(RawColumn column, String reason) {
    leftOut.add(column.name());
    reasons.put(column.name(), reason);
    if (column.kind() == Kind.TEXT && !Labels.isIdentifier(column.name())) {
      presumedText.add(column);
    }
  }

  private void take(RawColumn column) {
    if (Labels.isWeight(column.name())) {
      throw table.refusal(
          ("column '%1$s' is named like the scenarios' weight. Set scenarios.weight to '%1$s' to"
                  + " use it so, list it under scenarios.exclude to ignore it, or name it under"
                  + " scenarios.columns or lines if it is a line.")
              .formatted(column.name()));
    }
    lines.add(column);
  }

  private void checkLines() {
    if (lines.isEmpty()) {
      throw table.refusal(
          "no column is left to be a line%s. Name the lines under scenarios.columns."
              .formatted(reasons.isEmpty() ? "" : ": " + describeReasons()));
    }
    LineChoice.requireWithinLimit(table, lines.size());
    Optional<RawColumn> vector = lines.stream().filter(c -> c.kind() == Kind.VECTOR).findFirst();
    if (vector.isPresent() && lines.size() > 1) {
      throw table.refusal(
          ("the lines are either the array '%s' or other columns, and the table has %s. Choose"
                  + " with scenarios.columns or scenarios.exclude.")
              .formatted(
                  vector.get().name(), Names.list(lines.stream().map(RawColumn::name).toList())));
    }
  }

  private String describeReasons() {
    Map<String, List<String>> byReason = new LinkedHashMap<>();
    reasons.forEach((name, why) -> byReason.computeIfAbsent(why, k -> new ArrayList<>()).add(name));
    return byReason.entrySet().stream()
        .map(entry -> "%s (%s)".formatted(Names.list(entry.getValue()), entry.getKey()))
        .collect(Collectors.joining("; "));
  }
}
