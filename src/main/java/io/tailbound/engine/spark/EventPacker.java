package io.tailbound.engine.spark;

import io.tailbound.engine.EventBytes;
import io.tailbound.engine.EventGrouper;
import io.tailbound.engine.EventTag;
import io.tailbound.layout.EventGroups;
import io.tailbound.table.Events;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Row;

/** Turns the rows of one scenario after another into the bytes of its events, within a task. */
final class EventPacker {
  private final Plan plan;
  private final EventGrouper grouper = new EventGrouper();
  private final Events events = new Events();

  /**
   * What a task is sent.
   *
   * @param shown how many of an event's cells make up its name
   * @param numbers the number that is stored for each combination of labels
   */
  record Plan(int shown, Map<List<String>, Integer> numbers) implements Serializable {}

  EventPacker(Plan plan) {
    this.plan = plan;
  }

  /** The row ends with the two columns of {@link EventArrays}. */
  void add(Row row, int line, double value) {
    int labels = EventGroups.number(plan.numbers(), row.getList(row.length() - 1));
    grouper.add(EventTag.of(row.getList(row.length() - 2), plan.shown(), labels), line, value);
  }

  byte[] endScenario() {
    events.clear();
    grouper.endScenario(events);
    return EventBytes.encode(events, 0);
  }
}
