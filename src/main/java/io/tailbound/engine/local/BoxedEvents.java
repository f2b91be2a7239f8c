package io.tailbound.engine.local;

import io.tailbound.engine.EventCodes;
import io.tailbound.engine.EventTag;
import io.tailbound.layout.EventColumns;
import io.tailbound.layout.EventGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@link EventCodes} does for blocks, for the rows of an Oasis table, which come one by one.
 */
final class BoxedEvents {
  private final EventColumns columns;
  private final HeapAllowance heap;
  private final Map<List<@Nullable Object>, Integer> codes = new HashMap<>();

  /** For each code, the tag of its event and the cells of its labels. */
  private final List<EventTag> events = new ArrayList<>();

  private final List<List<String>> labels = new ArrayList<>();

  BoxedEvents(EventColumns columns, HeapAllowance heap) {
    this.columns = columns;
    this.heap = heap;
  }

  /** The code of a row's cells in {@link EventColumns#all}. */
  int code(List<@Nullable Object> cells) {
    Integer known = codes.get(cells);
    if (known != null) {
      return known;
    }
    heap.take((1L + cells.size() / 2) * EventCodes.BYTES_EACH);
    int split = columns.event().size();
    events.add(EventTag.of(cells.subList(0, split), columns.shown(), 0));
    labels.add(cells.stream().skip(split).map(cell -> Objects.toString(cell, "")).toList());
    codes.put(new ArrayList<>(cells), codes.size());
    return codes.size() - 1;
  }

  boolean isUnnamed(int code) {
    return columns.shown() > 0 && events.get(code).event().isEmpty();
  }

  List<List<String>> labels(int most) {
    return labels.stream().distinct().limit(most).toList();
  }

  EventTag[] tags(EventGroups groups) {
    Map<List<String>, Integer> numbers = groups.numbers();
    EventTag[] tags = new EventTag[events.size()];
    Arrays.setAll(
        tags,
        code ->
            events
                .get(code)
                .meeting(groups.conditions().get(EventGroups.number(numbers, labels.get(code)))));
    return tags;
  }
}
