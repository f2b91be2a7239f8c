package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.source.RawColumn;
import io.tailbound.source.RawColumn.Kind;
import io.tailbound.source.RawTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The columns that are read only for a table's events.
 *
 * @param event those that tell one occurrence from another within a scenario; none if not known
 * @param shown how many of the first of them make up an event's name. These must be filled
 * @param labels those by which limits choose rows
 */
public record EventColumns(List<RawColumn> event, int shown, List<RawColumn> labels) {
  /** A column with more values is not stored with the events unless a limit chooses by it. */
  private static final int MOST_STORED_VALUES = 1000;

  /** The event's columns and then the labels. A column may be among both. */
  public List<RawColumn> all() {
    return Stream.concat(event.stream(), labels.stream()).toList();
  }

  /**
   * The columns that the request's conditions name.
   *
   * @param numbers the columns that are read as numbers, which cannot be labels too
   * @param wayOut says what to do about one of those
   */
  static List<RawColumn> named(
      RawTable table, EventRequest request, List<RawColumn> numbers, String wayOut) {
    List<RawColumn> labels =
        request.conditions().stream()
            .flatMap(condition -> condition.where().keySet().stream())
            .map(name -> table.require(name, EventGroups.SETTING))
            .distinct()
            .toList();
    for (RawColumn column : labels) {
      if (numbers.contains(column) || column.kind() == Kind.VECTOR) {
        throw table.refusal(
            "%s cannot choose by %s, which is read as numbers. %s"
                .formatted(EventGroups.SETTING, Names.quote(column.name()), wayOut));
      }
    }
    return labels;
  }

  /**
   * Adds the columns that a later limit may choose by: text and whole numbers with few values. Text
   * comes first, and none is added that could take the combinations past their limit.
   */
  static List<RawColumn> withLikely(
      TableReader reader, @Nullable String filter, List<RawColumn> named, List<RawColumn> others) {
    double combinations = 1;
    for (RawColumn column : named) {
      combinations *= reader.distinct(column, filter, EventGroups.MOST_LABELS).size();
    }
    Map<RawColumn, Integer> counts = new LinkedHashMap<>();
    others.stream()
        .filter(column -> !named.contains(column) && looksLikeLabels(reader, column))
        .forEach(c -> counts.put(c, reader.distinct(c, filter, MOST_STORED_VALUES + 1).size()));
    List<RawColumn> likely = new ArrayList<>(counts.keySet());
    likely.sort(
        Comparator.comparing((RawColumn column) -> column.kind() != Kind.TEXT)
            .thenComparing(column -> counts.getOrDefault(column, 0)));
    List<RawColumn> labels = new ArrayList<>(named);
    for (RawColumn column : likely) {
      int count = counts.getOrDefault(column, 0);
      if (count <= MOST_STORED_VALUES && combinations * count <= EventGroups.MOST_LABELS) {
        labels.add(column);
        combinations *= count;
      }
    }
    return labels;
  }

  private static boolean looksLikeLabels(TableReader reader, RawColumn column) {
    return column.kind() == Kind.TEXT
        || (column.kind() == Kind.NUMBER
            && reader.preview(List.of(column)).stream()
                .allMatch(row -> RowChoice.label(row.get(0)).matches("-?\\d*")));
  }
}
