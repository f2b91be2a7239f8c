package io.tailbound.analysis;

import io.tailbound.problem.ResolvedProblem;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Solves a range of {@link EventProblem}s, and prints each with its answer as one line of JSON, for
 * src/test/python/agreement to judge with HiGHS. The arguments are the family, the first seed and
 * the count.
 */
public final class EventProblemWriter {
  private EventProblemWriter() {}

  public static void main(String[] args) {
    EventProblem.Family family = EventProblem.Family.valueOf(args[0].toUpperCase(Locale.ROOT));
    long first = Long.parseLong(args[1]);
    for (long seed = first; seed < first + Long.parseLong(args[2]); seed++) {
      EventProblem drawn = EventProblem.draw(family, seed);
      HardProblemWriter.print(describe(drawn), drawn::solve);
    }
  }

  private static Map<String, Object> describe(EventProblem drawn) {
    ResolvedProblem problem = drawn.problem();
    Map<String, Object> json = new HashMap<>();
    json.put("label", drawn.label());
    json.put(
        "losses",
        drawn.book().losses().stream()
            .map(
                loss -> List.of(loss.year(), loss.event(), loss.zone(), loss.line(), loss.amount()))
            .toList());
    json.put("weights", drawn.book().weights());
    json.put("lines", problem.lines());
    json.put("limits", problem.limits());
    json.put("constraints", problem.constraints());
    json.put("turnover", problem.turnover());
    json.put("kind", problem.objective().kind().word());
    json.put("minResult", problem.objective().minResult());
    json.put("costOfCapital", problem.objective().costOfCapital());
    return json;
  }
}
