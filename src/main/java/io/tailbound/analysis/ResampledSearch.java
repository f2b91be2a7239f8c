package io.tailbound.analysis;

import io.tailbound.branching.RuleSearch;
import io.tailbound.branching.SearchBudget;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.inference.Bootstrap;
import io.tailbound.input.InputException;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs a search again on a resample, in memory and with less work. It does not start from the mix
 * that was found, since that was fitted to the scenarios which the resample leaves out.
 *
 * @param work what the search did on the table
 */
record ResampledSearch(Solver solver, ExactEvaluation found, NonconvexRules rules, double work)
    implements Bootstrap.Refit {
  /** Each stage may do this share of that work, within these ends. */
  private static final double SHARE_OF_WORK = 0.1;

  private static final double LEAST_WORK = 5e7;
  private static final double MOST_WORK = 2e9;

  @Override
  public double @Nullable [] solve(double[] weights) {
    if (solver.isOutOfTime()) {
      return null;
    }
    try {
      ExactEvaluation best = search(solver.over(found.model().overview().resampled(weights)));
      return best == null || solver.isOutOfTime() ? null : best.exposures();
    } catch (InputException unbounded) {
      // A resample that lacks a line's few losses may put no end to it, though the table does.
      return null;
    }
  }

  private @Nullable ExactEvaluation search(Solver resample) {
    Search convex = resample.search(found.problem());
    resample.run(List.of(convex));
    if (!RuleSearches.mayHaveMix(convex)) {
      return null;
    }
    Search stricter = RuleSearches.stricter(resample, rules, convex);
    resample.run(List.of(stricter));
    double allowed = Math.max(LEAST_WORK, Math.min(MOST_WORK, SHARE_OF_WORK * work));
    return new RuleSearch(resample, rules, convex, stricter, new SearchBudget(1, 1, allowed))
        .run(List.of())
        .best();
  }
}
