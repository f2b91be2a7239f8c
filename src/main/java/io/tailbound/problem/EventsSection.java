package io.tailbound.problem;

import io.tailbound.input.FileAccess;
import io.tailbound.input.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The section of a model file that says where an event loss table is, and how it is headed.
 *
 * @param event the columns that tell one event from another; none to find them by their names
 * @param columns the heading that is given for each other key, such as rate
 * @param labels the columns, such as peril and zone, that are copied to the drawn rows
 */
public record EventsSection(
    ScenarioSource source, List<String> event, Map<String, String> columns, List<String> labels) {
  private static final List<String> COLUMNS =
      List.of("line", "rate", "mean", "sd_independent", "sd_correlated", "exposure");

  /** A table whose columns are all found by their names. */
  public static EventsSection at(ScenarioSource source) {
    return new EventsSection(source, List.of(), Map.of(), List.of());
  }

  public static EventsSection read(Node node, FileAccess files) {
    node.allow(
        Stream.concat(
                Stream.of("path", "sheet", "where", "decimal", "encoding", "event", "labels"),
                COLUMNS.stream())
            .toArray(String[]::new));
    ScenarioSource source =
        new ScenarioSource(
            node.get("path").location(files),
            null,
            null,
            List.of(),
            List.of(),
            List.of(),
            null,
            null,
            null,
            null,
            node.has("decimal") ? ScenariosSection.decimal(node.get("decimal")) : null,
            node.has("encoding") ? ScenariosSection.encoding(node.get("encoding")) : null,
            node.has("where") ? ScenariosSection.where(node.get("where")) : Map.of(),
            node.text("sheet"));
    Map<String, String> columns = new HashMap<>();
    COLUMNS.stream().filter(node::has).forEach(key -> columns.put(key, node.get(key).text()));
    return new EventsSection(
        source, node.section("event").texts(), columns, node.section("labels").texts());
  }
}
