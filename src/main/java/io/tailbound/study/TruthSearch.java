package io.tailbound.study;

import io.tailbound.analysis.Analysis;
import io.tailbound.analysis.Progress;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Result;
import io.tailbound.table.ScenarioTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How the search for a population's optimum ended.
 *
 * @param truth null where there is no optimum
 * @param warnings what a reader must know to trust the truth, or why there is none
 */
record TruthSearch(@Nullable Truth truth, List<String> warnings) {
  /** Solves with no limit tightened, since a confidence only allows for sampling error. */
  static Result solve(ResolvedProblem problem, ScenarioTable table) {
    ResolvedProblem plain = problem;
    for (int i = 0; i < problem.limits().size(); i++) {
      plain = plain.withLimit(i, problem.limits().get(i).withoutConfidence());
    }
    return Analysis.solve(plain, table, Progress.NONE);
  }

  /** The solve, which these words name, found no optimum. */
  static TruthSearch failed(String solve, Result result) {
    String why = "There is no truth to compare with, as " + solve + " found no optimum. ";
    return new TruthSearch(null, List.of(why + result.message()));
  }
}
