package io.tailbound.study;

import io.tailbound.analysis.Analysis;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.Engine;
import io.tailbound.input.Numbers;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.simulation.DrawnTable;
import io.tailbound.simulation.Seeds;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the truth from one solve on far more scenarios than any replication has.
 *
 * @param truth null where that solve has no optimum
 * @param warnings what a reader must know to trust the estimate, or why there is none
 */
record LargeSolve(@Nullable Truth truth, List<String> warnings) {
  /**
   * The truth needs this many times the rows of the largest sample. With fewer, its own error
   * visibly lowers the measured coverage.
   */
  private static final int LEAST_ROWS_PER_ROW = 20;

  static LargeSolve of(Engine engine, Study study) {
    long seed = Seeds.table(study.seed(), study.truthRows(), 0);
    DrawnTable table = new DrawnTable(study.model(), study.truthRows(), seed, engine);
    Result result = Analysis.solve(withoutConfidence(study.problem()), table, Progress.NONE);
    String solve = "one solve of " + Numbers.count(study.truthRows()) + " scenarios";
    Mix mix = result.mix();
    Double value = mix == null ? null : mix.objective().value();
    if (result.status() != Status.OPTIMAL || mix == null || value == null) {
      String why = "There is no truth to compare with, as " + solve + " found no optimum. ";
      return new LargeSolve(null, List.of(why + result.message()));
    }
    Double stdError = mix.objective().stdError();
    Truth truth =
        new Truth(
            value,
            mix.lines().stream().map(LineFigures::exposure).toList(),
            false,
            solve,
            study.truthRows(),
            stdError,
            stdError == null ? null : stdError * Math.sqrt((double) study.truthRows()));
    List<String> warnings = new ArrayList<>();
    result.warnings().forEach(warning -> warnings.add("In the solve for the truth: " + warning));
    long needed = LEAST_ROWS_PER_ROW * Collections.max(study.sizes());
    if (study.truthRows() < needed) {
      warnings.add(
          "The truth is estimated from %s, and its own error blurs the coverage at the largest size. Set truth_rows to at least %s."
              .formatted(solve, Numbers.count(needed)));
    }
    return new LargeSolve(truth, warnings);
  }

  private static ResolvedProblem withoutConfidence(ResolvedProblem problem) {
    ResolvedProblem plain = problem;
    for (int i = 0; i < problem.limits().size(); i++) {
      plain = plain.withLimit(i, problem.limits().get(i).withoutConfidence());
    }
    return plain;
  }
}
