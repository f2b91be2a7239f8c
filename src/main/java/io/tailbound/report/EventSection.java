package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.DrivingEvent;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The events that drive the capital, and each limit that binds. */
final class EventSection {
  private static final String TITLE = "Events that drive the limits";
  private static final int IN_A_TABLE = 5;
  private static final int IN_A_ROW = 3;

  private EventSection() {}

  static Section whole(Mix mix, ResolvedProblem problem) {
    List<EventRow> rows = new ArrayList<>();
    for (LimitRow limit : driven(mix, problem)) {
      List<DrivingEvent> events = limit.figures().drivingEvents();
      for (int rank = 0; rank < Math.min(events.size(), IN_A_TABLE); rank++) {
        rows.add(new EventRow(rank == 0 ? limit.name() : "", events.get(rank)));
      }
    }
    if (rows.isEmpty()) {
      return Section.NONE;
    }
    return Section.of(
        TITLE,
        Table.over(rows)
            .text("Limit", EventRow::limit)
            .text("Event", row -> row.event().event())
            .number("Adds to the TVaR", row -> row.event().loss())
            .percent("Share", row -> row.event().share())
            .build(),
        Block.aside(
            "An event adds its loss in each of the tail's scenarios, times that scenario's weight in the tail. Its share is of all such losses, before premium. A limit on a PML or VaR is shown by its TVaR too."));
  }

  /** One row for each limit, up to the given number of rows. */
  static Section brief(Mix mix, ResolvedProblem problem, int most) {
    List<LimitRow> limits = driven(mix, problem);
    if (limits.isEmpty()) {
      return Section.NONE;
    }
    return Section.of(
        TITLE,
        Table.over(limits.subList(0, Math.min(limits.size(), most)))
            .text("Limit", LimitRow::name)
            .text("Largest events, with their share of the tail's loss", EventSection::largest)
            .build(),
        Block.text(Phrases.seeReport(limits.size() - most, "more limit")));
  }

  private static List<LimitRow> driven(Mix mix, ResolvedProblem problem) {
    return LimitRow.of(mix, problem).stream()
        .filter(limit -> limit.isTight() || limit.position() == problem.objective().limit())
        .filter(limit -> !limit.figures().drivingEvents().isEmpty())
        .toList();
  }

  private static String largest(LimitRow limit) {
    return limit.figures().drivingEvents().stream()
        .limit(IN_A_ROW)
        .map(event -> event.event() + LimitWords.inBrackets(Digits.percent(event.share())))
        .collect(Collectors.joining(", "));
  }

  private record EventRow(String limit, DrivingEvent event) {}
}
