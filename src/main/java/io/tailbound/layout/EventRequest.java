package io.tailbound.layout;

import io.tailbound.problem.EventCondition;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ScenarioSource;
import java.util.List;

/**
 * What a run needs of a table's events.
 *
 * @param occurrences whether a limit is on the largest event, so that each loss must name its own
 * @param conditions the limits' conditions on rows, in the order of their numbers
 * @param toStore whether the events go into a prepared table, which later limits may choose from
 */
public record EventRequest(boolean occurrences, List<EventCondition> conditions, boolean toStore) {
  public static final EventRequest NONE = new EventRequest(false, List.of(), false);

  public static EventRequest of(Problem problem) {
    return new EventRequest(problem.hasOccurrenceLimit(), problem.eventConditions(), false);
  }

  /** Events are stored only in the sparse form, so they are not unless something points to it. */
  public static EventRequest toPrepare(Problem problem, boolean sparse) {
    ScenarioSource.LongLayout layout = problem.source().longLayout();
    boolean stores =
        sparse || problem.needsEvents() || (layout != null && !layout.event().isEmpty());
    return new EventRequest(problem.hasOccurrenceLimit(), problem.eventConditions(), stores);
  }

  /** Whether some limit cannot be judged on the scenarios' sums. */
  boolean isNeeded() {
    return occurrences || !conditions.isEmpty();
  }

  /** Whether events are read from a table that does or does not tell them apart. */
  boolean reads(boolean tableNamesEvents) {
    return isNeeded() || (toStore && tableNamesEvents);
  }

  /** The setting that needs events, for a message. */
  String cause() {
    return occurrences ? "a limit has basis: occurrence" : "a limit chooses its events";
  }
}
