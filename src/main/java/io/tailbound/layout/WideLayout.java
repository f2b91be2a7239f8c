package io.tailbound.layout;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.problem.ScenarioSource.LongLayout;
import io.tailbound.source.Projection;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with one row per scenario, and a column per line or one array that holds them all. */
final class WideLayout {
  private final TableReader reader;
  private final RawTable table;
  private final @Nullable String filter;
  private final ScenarioSource source;
  private final Optional<RawColumn> weight;
  private final Optional<RawColumn> period;

  WideLayout(TableReader reader, ScenarioSource source) {
    this.reader = reader;
    table = reader.table();
    filter = source.filter();
    this.source = source;
    weight =
        Optional.ofNullable(source.weight())
            .map(name -> table.require(name, "scenarios.weight"))
            .or(() -> Prepared.weight(table));
    period = Prepared.period(table);
  }

  WideTable read() {
    LineColumns chosen =
        new LineColumns(reader, source, Stream.concat(weight.stream(), period.stream()).toList());
    List<RawColumn> lines = chosen.lines();
    if (lines.stream().noneMatch(Prepared::isLine)) {
      warnOfRepeats(lines);
      Alternatives.warnOfMixed(
          reader,
          source,
          table.columns().stream().filter(column -> !lines.contains(column)).toList(),
          "scenarios.where");
    }
    List<String> names =
        lines.get(0).kind() == Kind.VECTOR
            ? elementNames(lines.get(0))
            : lines.stream().map(RawColumn::name).toList();
    String weightName = weight.map(RawColumn::name).orElse("");
    WideSchema schema = new WideSchema(table.name(), names, weightName, period.isPresent());
    List<RawColumn> numbers = new ArrayList<>(lines);
    weight.ifPresent(numbers::add);
    period.ifPresent(numbers::add);
    Projection projection = new Projection(List.of(), numbers, chosen.presumedText(), filter);
    return new WideTable(schema, reader.wide(projection, schema), "wide");
  }

  private void warnOfRepeats(List<RawColumn> lines) {
    LineChoice choice = new LineChoice(table, source, table.names());
    List<RawColumn> keys =
        RepeatedScenarios.keys(table).stream()
            .filter(key -> !choice.insistsOn(key.name()))
            .toList();
    if (keys.isEmpty()) {
      return;
    }
    // Files may be alternatives, of which the problem chooses one.
    boolean inFiles =
        source.describeRows() == null && RepeatedScenarios.acrossFiles(reader, source, keys);
    if (inFiles || RepeatedScenarios.inRows(reader, source, keys)) {
      LongLayout right =
          LayoutGuess.longLayout(
              table, keys, inFiles && lines.size() == 1, source.where().keySet());
      reader
          .log()
          .warn(
              ("%s repeats, so the rows do not look like scenarios, yet each is taken as one. If they are"
                      + " events, the capital is wrong. To add them up, set scenarios.long to {%s, count: N},"
                      + " where N is the number simulated.")
                  .formatted(
                      String.join(
                          " with ", keys.stream().map(key -> Names.quote(key.name())).toList()),
                      String.join(", ", LayoutGuess.spelled(right))));
    }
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
