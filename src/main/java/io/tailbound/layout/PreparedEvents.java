package io.tailbound.layout;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The marks on a prepared table's column of events, which say how its events were told apart and
 * what their labels are. They are stored in users' files: never change their form.
 */
final class PreparedEvents {
  private static final String EVENT = "tailbound.event";
  private static final String ALL_NAMED = "tailbound.all_named";
  private static final String COLUMNS = "tailbound.label_columns";

  /** One combination's cells follow another's, since Spark's metadata has no nested arrays. */
  private static final String LABELS = "tailbound.labels";

  private PreparedEvents() {}

  static void describe(EventGroups groups, JsonObject marks) {
    marks.add(EVENT, array(groups.event()));
    marks.addProperty(ALL_NAMED, groups.allNamed());
    marks.add(COLUMNS, array(groups.columns()));
    marks.add(LABELS, array(groups.labels().stream().flatMap(List::stream).toList()));
  }

  /** The stored combinations, matched to a request that the stored events must be fit for. */
  static EventGroups read(
      TableReader reader, RawColumn column, ScenarioSource settings, EventRequest request) {
    RawTable table = reader.table();
    List<String> columns = texts(table, column, COLUMNS);
    List<String> cells = texts(table, column, LABELS);
    int width = columns.size();
    List<List<String>> labels =
        IntStream.range(0, width == 0 ? 1 : cells.size() / width)
            .mapToObj(at -> List.copyOf(cells.subList(at * width, (at + 1) * width)))
            .toList();
    boolean allNamed = new JsonPrimitive(true).equals(column.metadata().get(ALL_NAMED));
    EventGroups stored =
        new EventGroups(texts(table, column, EVENT), allNamed, columns, labels, List.of());
    if (request.occurrences()) {
      requireOccurrences(table, stored, settings);
    }
    return stored.matching(reader, request);
  }

  private static void requireOccurrences(
      RawTable table, EventGroups stored, ScenarioSource settings) {
    ScenarioSource.LongLayout layout = settings.longLayout();
    List<String> asked = layout == null ? List.of() : layout.event();
    if (stored.event().isEmpty()) {
      throw table.refusal(
          "a limit has basis: occurrence, but the table was prepared without telling its events"
              + " apart. Set scenarios.long.event, and prepare it again.");
    }
    if (!asked.isEmpty() && !keys(asked).equals(keys(stored.event()))) {
      throw table.refusal(
          "it was prepared with %s as scenarios.long.event. Prepare it again, or set that."
              .formatted(Names.list(stored.event())));
    }
    if (!stored.allNamed()) {
      throw table.refusal(
          ("a limit has basis: occurrence, but the table was prepared from losses with nothing in"
                  + " %s. Give each its event, and prepare it again.")
              .formatted(Names.list(stored.event())));
    }
  }

  private static Set<String> keys(List<String> names) {
    return names.stream().map(Names::key).collect(Collectors.toSet());
  }

  private static JsonArray array(List<String> texts) {
    JsonArray array = new JsonArray();
    texts.forEach(array::add);
    return array;
  }

  private static List<String> texts(RawTable table, RawColumn column, String key) {
    if (column.metadata().get(key) instanceof JsonArray array
        && array.asList().stream().allMatch(JsonElement::isJsonPrimitive)) {
      return array.asList().stream().map(JsonElement::getAsString).toList();
    }
    throw table.refusal(
        "its column of events lacks the marks that prepare wrote. Prepare it again, into an empty"
            + " folder.");
  }
}
