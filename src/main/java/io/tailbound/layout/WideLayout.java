package io.tailbound.layout;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.Labels;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import io.tailbound.source.ReadLog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with one row per scenario, and a column per line or one array that holds them all. */
final class WideLayout {
  private final TableReader reader;
  private final RawTable table;
  private final @Nullable String filter;
  private final LineChoice choice;
  private final Optional<RawColumn> weight;
  private final Optional<RawColumn> period;
  private final List<RawColumn> lines = new ArrayList<>();
  private final List<RawColumn> presumedText = new ArrayList<>();

  /** Why a column was left out, where the problem file did not ask for it. */
  private final Map<String, String> reasons = new LinkedHashMap<>();

  WideLayout(TableReader reader, ScenarioSource source) {
    this.reader = reader;
    table = reader.table();
    filter = source.filter();
    choice = new LineChoice(table, source, table.names());
    weight =
        Optional.ofNullable(source.weight())
            .map(name -> table.require(name, "scenarios.weight"))
            .or(() -> Prepared.weight(table));
    period = Prepared.period(table);
  }

  WideTable read() {
    table.columns().forEach(this::place);
    checkLines();
    warnOfColumnsLeftOut(reader.log());
    List<String> names =
        lines.get(0).kind() == Kind.VECTOR
            ? elementNames(lines.get(0))
            : lines.stream().map(RawColumn::name).toList();
    String weightName = weight.map(RawColumn::name).orElse("");
    WideSchema schema = new WideSchema(table.name(), names, weightName, period.isPresent());
    List<RawColumn> numbers = new ArrayList<>(lines);
    weight.ifPresent(numbers::add);
    period.ifPresent(numbers::add);
    Projection projection = new Projection(List.of(), numbers, presumedText, filter);
    return new WideTable(schema, reader.wide(projection, schema), "wide");
  }

  private void warnOfColumnsLeftOut(ReadLog log) {
    if (!reasons.isEmpty()) {
      log.warn(
          "Not taken as lines: %s. To take one, name it under scenarios.columns or lines; to"
                  .formatted(describeReasons())
              + " silence this, list it under scenarios.exclude.");
    }
    if (lines.size() == 1 && lines.get(0).kind() == Kind.NUMBER && reasons.size() > 1) {
      log.warn(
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
      reader.log().leaveOut(name);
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

  /** The names that MLlib keeps with a vector, or else the column's name and each index. */
  private List<String> elementNames(RawColumn vector) {
    List<List<@Nullable Object>> first =
        reader.firstRows(new Projection(List.of(), List.of(vector), List.of(), filter), 1);
    if (first.isEmpty()) {
      throw table.hasNoRows();
    }
    int size = first.get(0).get(0) instanceof List<?> elements ? elements.size() : 0;
    if (size == 0) {
      throw table.refusal(
          "column '%s' is empty in the first row. Each row needs a number for every line."
              .formatted(vector.name()));
    }
    LineChoice.requireWithinLimit(table, size);
    List<String> given = assembledNames(vector.metadata());
    return given.size() == size && Set.copyOf(given).size() == size
        ? given
        : IntStream.range(0, size).mapToObj(index -> vector.name() + "_" + index).toList();
  }

  /** The names that VectorAssembler records, as {ml_attr: {attrs: {TYPE: [{idx, name}]}}}. */
  private static List<String> assembledNames(JsonObject metadata) {
    Map<Long, String> names = new TreeMap<>();
    if (metadata.get("ml_attr") instanceof JsonObject group
        && group.get("attrs") instanceof JsonObject byType) {
      for (JsonElement attributes : byType.asMap().values()) {
        for (JsonElement next : attributes.getAsJsonArray()) {
          if (next instanceof JsonObject attribute
              && attribute.has("idx")
              && attribute.has("name")) {
            names.put(attribute.get("idx").getAsLong(), attribute.get("name").getAsString());
          }
        }
      }
    }
    return List.copyOf(names.values());
  }
}
