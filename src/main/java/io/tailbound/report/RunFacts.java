package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Provenance;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a result and a frontier have in common: how the run went, and on what. */
record RunFacts(
    Status status,
    String message,
    long scenarios,
    int scans,
    double seconds,
    List<String> warnings,
    ResolvedProblem problem,
    @Nullable Provenance provenance) {

  static RunFacts of(Result result) {
    return new RunFacts(
        result.status(),
        result.message(),
        result.scenarios(),
        result.scans(),
        result.seconds(),
        result.warnings(),
        result.problem(),
        result.provenance());
  }

  static RunFacts of(Frontier frontier) {
    return new RunFacts(
        frontier.status(),
        frontier.message(),
        frontier.scenarios(),
        frontier.scans(),
        frontier.seconds(),
        frontier.warnings(),
        frontier.problem(),
        frontier.provenance());
  }

  /** Such as "1,000 scenarios, 5 lines, 2 scans, 1.9 s". */
  String size() {
    return String.join(
        ", ",
        Digits.count(scenarios, "scenario"),
        Digits.count(problem.lines().size(), "line"),
        Digits.count(scans, "scan"),
        Digits.number(seconds, 2) + " s");
  }
}
