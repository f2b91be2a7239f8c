package io.tailbound.analysis;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.result.DrivingEvent;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.EventScan;
import io.tailbound.scan.TailSpec;
import io.tailbound.scan.TailSums;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Solver;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the events that add most to each limit's CVaR. */
final class DrivingEvents {
  private static final int MOST_LISTED = 10;

  private DrivingEvents() {}

  /** A list for each limit, or none if the scans ran out. */
  static List<List<DrivingEvent>> of(Solver solver, ExactEvaluation mix) {
    CanonicalProblem problem = mix.problem();
    ColumnStatistics statistics = solver.statistics();
    List<TailSpec> tails = problem.tails().subList(0, solver.resolved().limits().size());
    double[] ties =
        tails.stream()
            .mapToDouble(tail -> TailSums.TIE * statistics.size(mix.exposures(), tail.lines()))
            .toArray();
    List<EventScan.Part> parts =
        solver.pass(new EventScan(List.copyOf(tails), mix.exposures(), mix.thresholds(), ties));
    return IntStream.range(0, parts.isEmpty() ? 0 : tails.size())
        .mapToObj(t -> largest(EventScan.merge(parts, t, problem.cvar(t).tailWeight(statistics))))
        .toList();
  }

  /** A share is of the tail's mean loss before any premium or mean is taken off. */
  private static List<DrivingEvent> largest(EventScan.TailLoss tail) {
    double total = tail.total();
    return tail.events().stream()
        .filter(event -> total > 0 && event.getValue() > 0 && !event.getKey().isEmpty())
        .limit(MOST_LISTED)
        .map(event -> new DrivingEvent(event.getKey(), event.getValue(), event.getValue() / total))
        .toList();
  }
}
