package io.tailbound.layout;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.problem.ScenarioSource;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawTable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;

/**
 * The marks that {@code prepare} leaves in the metadata of its columns, so that the problem which
 * made a prepared table also reads it. They are stored in users' files: never change their form.
 */
public final class Prepared {
  private static final String ROLE = "tailbound.role";
  private static final String SETTINGS = "tailbound.settings";
  private static final String NAMES = "tailbound.lines";
  private static final String LINE = "line";
  private static final String WEIGHT = "weight";
  private static final String PERIOD = "period";
  private static final String EVENTS = "events";

  private Prepared() {}

  /**
   * The name and marks of each column of a prepared table: the lines, any weight and any period.
   */
  public static Map<String, JsonObject> columns(WideSchema schema, ScenarioSource source) {
    JsonObject line = lineMark(source);
    Map<String, JsonObject> columns = new LinkedHashMap<>();
    schema.lines().forEach(name -> columns.put(name, line));
    return withWeightAndPeriod(columns, schema);
  }

  /**
   * The same for the sparse form: an array of line numbers, whose marks name the lines, an array of
   * their values, any weight, any period, and any events as bytes.
   */
  public static Map<String, JsonObject> sparseColumns(WideSchema schema, ScenarioSource source) {
    JsonArray names = new JsonArray();
    schema.lines().forEach(names::add);
    JsonObject numbers = lineMark(source);
    numbers.add(NAMES, names);
    // Parts that number their lines differently get different columns, so cannot pass for one
    // table.
    String numbering = uuid(names.toString()).substring(0, 8);
    Map<String, JsonObject> columns = new LinkedHashMap<>();
    columns.put("lines_" + numbering, numbers);
    columns.put("values", lineMark(source));
    withWeightAndPeriod(columns, schema);
    if (schema.events() != null) {
      JsonObject marks = mark(EVENTS);
      PreparedEvents.describe(schema.events(), marks);
      columns.put("events_" + uuid(marks.toString()).substring(0, 8), marks);
    }
    return columns;
  }

  private static JsonObject lineMark(ScenarioSource source) {
    JsonObject line = mark(LINE);
    line.addProperty(SETTINGS, digest(source));
    return line;
  }

  private static Map<String, JsonObject> withWeightAndPeriod(
      Map<String, JsonObject> columns, WideSchema schema) {
    if (schema.weighted()) {
      columns.put(unused(schema.weight(), columns.keySet()), mark(WEIGHT));
    }
    if (schema.hasPeriods()) {
      columns.put(unused("Period", columns.keySet()), mark(PERIOD));
    }
    return columns;
  }

  private static JsonObject mark(String role) {
    JsonObject mark = new JsonObject();
    mark.addProperty(ROLE, role);
    return mark;
  }

  private static String unused(String name, Set<String> taken) {
    return Names.of(taken).find(name) < 0 ? name : unused("_" + name, taken);
  }

  static boolean isLine(RawColumn column) {
    return has(column, ROLE, LINE);
  }

  static boolean isSparse(RawTable table) {
    return table.columns().stream().anyMatch(column -> column.metadata().has(NAMES));
  }

  /** The lines that a column numbers, if it is the first of the sparse form; else none. */
  static List<String> lineNames(RawColumn column) {
    return column.metadata().get(NAMES) instanceof JsonArray names
            && names.asList().stream().allMatch(JsonElement::isJsonPrimitive)
        ? names.asList().stream().map(JsonElement::getAsString).toList()
        : List.of();
  }

  static Optional<RawColumn> weight(RawTable table) {
    return table.columns().stream().filter(column -> has(column, ROLE, WEIGHT)).findFirst();
  }

  static Optional<RawColumn> period(RawTable table) {
    return table.columns().stream().filter(column -> has(column, ROLE, PERIOD)).findFirst();
  }

  static Optional<RawColumn> events(RawTable table) {
    return table.columns().stream().filter(column -> has(column, ROLE, EVENTS)).findFirst();
  }

  static InputException lacksEvents(RawTable table, EventRequest request) {
    return table.refusal(
        ("%s, but the table was prepared without its events. Prepare it again with this problem,"
                + " from an Oasis table or a long one with scenarios.long.event.")
            .formatted(request.cause()));
  }

  /** The settings that still apply. Those that prepare has applied must not be applied twice. */
  static ScenarioSource remaining(RawTable table, ScenarioSource source) {
    String digest = digest(source);
    List<RawColumn> lines = table.columns().stream().filter(Prepared::isLine).toList();
    if (lines.isEmpty()) {
      return source;
    }
    if (lines.stream().allMatch(line -> has(line, SETTINGS, digest))) {
      return ScenarioSource.at(source.path());
    }
    boolean wide = source.longLayout() == null && source.ord() == null;
    if (!wide && table.columns().stream().allMatch(column -> column.metadata().has(ROLE))) {
      throw table.refusal(
          "it was prepared with other settings under scenarios, and is already added up. Prepare it"
              + " again, or keep only path and values under scenarios.");
    }
    return source;
  }

  private static boolean has(RawColumn column, String key, String value) {
    return new JsonPrimitive(value).equals(column.metadata().get(key));
  }

  /** A digest of the settings that choose rows and columns. */
  private static String digest(ScenarioSource source) {
    List<Object> parts = new ArrayList<>();
    parts.add(String.valueOf(source.weight()));
    parts.add(String.valueOf(source.filter()));
    parts.add(source.columns().stream().map(Names::key).sorted().toList());
    parts.add(source.exclude().stream().map(Names::key).sorted().toList());
    ScenarioSource.LongLayout layout = source.longLayout();
    if (layout != null) {
      // One plain column is spelled by its name, as in the tables that users have already prepared.
      Map<String, Double> value = layout.value();
      boolean plain = List.copyOf(value.values()).equals(List.of(1.0));
      String amount = plain ? String.join("", value.keySet()) : value.toString();
      parts.add(List.of(layout.scenario(), "" + layout.line(), amount, "" + layout.count()));
      if (layout.line() == null) {
        parts.add(layout.event());
      }
    }
    if (!source.where().isEmpty() || source.sheet() != null) {
      parts.add(List.of(new TreeMap<>(source.where()), "" + source.sheet()));
    }
    ScenarioSource.OrdLayout ord = source.ord();
    if (ord != null) {
      parts.add(ord.periods() + " x " + ord.samples());
    }
    return uuid(parts.toString());
  }

  private static String uuid(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
  }
}
