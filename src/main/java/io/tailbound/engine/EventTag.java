package io.tailbound.engine;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What sets a row apart within its scenario: its event, and the conditions that it meets. Rows with
 * equal tags make one part of {@link io.tailbound.table.Events}.
 *
 * @param event the event's name, which is empty where the row or the table gives none
 * @param occurrence tells apart events of one name, such as one storm on two dates
 */
public record EventTag(String event, String occurrence, long conditions)
    implements Comparable<EventTag> {
  /**
   * The tag of a row with these cells in the event's columns.
   *
   * @param shown how many of the first cells make up the name
   */
  public static EventTag of(List<? extends @Nullable Object> cells, int shown, long conditions) {
    if (cells.size() == 1) {
      return new EventTag(LongCells.eventKey(cells.get(0)), "", conditions);
    }
    List<String> keys = cells.stream().map(LongCells::eventKey).toList();
    List<String> name = keys.subList(0, shown);
    return name.contains("")
        ? new EventTag("", "", conditions)
        : new EventTag(
            String.join("/", name),
            keys.stream().map(key -> key.length() + ":" + key).collect(Collectors.joining()),
            conditions);
  }

  /** The same event, with these conditions. */
  public EventTag meeting(long others) {
    return new EventTag(event, occurrence, others);
  }

  boolean isSameEvent(EventTag other) {
    return event.equals(other.event) && occurrence.equals(other.occurrence);
  }

  @Override
  public int compareTo(EventTag other) {
    int order = event.compareTo(other.event);
    order = order != 0 ? order : occurrence.compareTo(other.occurrence);
    return order != 0 ? order : Long.compare(conditions, other.conditions);
  }
}
