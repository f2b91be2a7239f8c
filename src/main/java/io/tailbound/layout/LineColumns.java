package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Decides which columns are lines, in a table that has a column for each line. */
final class LineColumns {

  private final TableReader reader;
  private final RawTable table;
  private final ScenarioSource source;
  private final LineChoice choice;
  private final List<RawColumn> reserved;
  private final List<RawColumn> lines = new ArrayList<>();
  private final List<RawColumn> presumedText = new ArrayList<>();

  /** Why a column was left out, where the problem file did not ask for it. */
  private final Map<String, String> reasons = new LinkedHashMap<>();

  /** The reserved columns have another use, such as the weight. */
  LineColumns(TableReader reader, ScenarioSource source, List<RawColumn> reserved) {
    this.reader = reader;
    this.source = source;
    this.reserved = reserved;
    table = reader.table();
    choice = new LineChoice(table, source, table.names());
    table.columns().forEach(this::place);
    checkLines();
    warnOfColumnsLeftOut(reader.log());
    warnOfLinesThatAreNot(reader.log());
  }

  List<RawColumn> lines() {
    return List.copyOf(lines);
  }

  /** The columns that were left out only for being text. */
  List<RawColumn> presumedText() {
    return List.copyOf(presumedText);
  }

  /** The book adds up its lines, which is wrong for two views of one loss, or for its premium. */
  private void warnOfLinesThatAreNot(ReadLog log) {
    List<String> assumed =
        lines.stream().map(RawColumn::name).filter(name -> !choice.insistsOn(name)).toList();
    List<String> views = assumed.stream().filter(Labels::isPerspective).toList();
    if (views.size() > 1) {
      log.warn(
          "%s look like views of one loss, but each is taken as a line, and they are added up. Choose with scenarios.columns."
              .formatted(Names.list(views)));
    }
    List<String> amounts = assumed.stream().filter(Labels::isSideAmount).toList();
    if (!amounts.isEmpty()) {
      log.warn(
          ("Taken as lines, though named like amounts that go with a loss: %s. Net them with"
                  + " scenarios.long.value, or choose the lines with scenarios.columns.")
              .formatted(Names.list(amounts)));
    }
  }

  private void warnOfColumnsLeftOut(ReadLog log) {
    if (!reasons.isEmpty()) {
      log.warn(
          "Not taken as lines: %s. To take one, name it under scenarios.columns or lines; to"
                  .formatted(describeReasons())
              + " silence this, list it under scenarios.exclude.");
    }
    if (lines.size() == 1
        && lines.get(0).kind() == Kind.NUMBER
        && reasons.size() > 1
        && source.longLayout() == null) {
      log.warn(
          "'%s' is the only line. If the table has a row per scenario and line, set scenarios.long."
              .formatted(lines.get(0).name()));
    }
  }

  private void place(RawColumn column) {
    String name = column.name();
    if (reserved.contains(column)) {
      if (choice.insistsOn(name)) {
        throw table.refusal(
            "column '%s' cannot be both a line and the scenarios' weight, period or key. Take it out of"
                    .formatted(name)
                + " scenarios.columns and lines.");
      }
    } else if (choice.rejects(name)) {
      reader.log().leaveOut(name);
    } else if (choice.insistsOn(name) || Prepared.isLine(column)) {
      lines.add(column);
    } else if (Names.of(source.where().keySet()).find(name) >= 0) {
      reader.log().leaveOut(name);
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
    if (source.longLayout() != null && Labels.isDescription(column.name())) {
      return Optional.of("named like a description of an event");
    }
    boolean total = Labels.isTotal(column.name()) && column.kind() == Kind.NUMBER;
    return total ? Optional.of("named like a total") : Optional.empty();
  }

  private void leaveOut(RawColumn column, String reason) {
    reader.log().leaveOut(column.name());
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
    if (vector.isPresent() && source.longLayout() != null) {
      throw table.refusal(
          "the array '%s' cannot hold the lines of scenarios.long. Give each line a column."
              .formatted(vector.get().name()));
    }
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
