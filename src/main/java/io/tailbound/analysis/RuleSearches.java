package io.tailbound.analysis;

import io.tailbound.branching.RuleSearch;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.Verdict;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finishes convex searches: tightens each for its confidence, and then adds the rules that are not
 * convex. That is done one at a time, since each may hold a scan of its own.
 */
final class RuleSearches {
  private final Solver solver;
  private final List<FinishedSearch> convex;
  private final List<NonconvexRules> rules;
  private final List<Search> stricter = new ArrayList<>();
  private final @Nullable ExactEvaluation inForce;
  private @Nullable ExactEvaluation last;
  private int done;

  /** There is a problem for each search. They differ only in the max of a limit. */
  RuleSearches(
      Solver solver,
      List<ResolvedProblem> posed,
      List<Search> searches,
      @Nullable ExactEvaluation inForce) {
    this.solver = solver;
    this.inForce = inForce;
    convex = FinishedSearch.withConfidence(solver, posed.get(0).limits(), searches);
    rules = posed.stream().map(NonconvexRules::of).toList();
    List<Search> toRun = new ArrayList<>();
    for (int k = 0; k < convex.size(); k++) {
      Search search = convex.get(k).search();
      if (rules.get(k).hasVarLimit() && mayHaveMix(search)) {
        search = solver.search(rules.get(k).withCvarLimits(search.problem()));
        toRun.add(search);
      }
      stricter.add(search);
    }
    if (!toRun.isEmpty()) {
      solver.run(toRun);
    }
  }

  private static boolean mayHaveMix(Search search) {
    return search.hasEvidence()
        && search.verdict() != Verdict.INFEASIBLE
        && search.verdict() != Verdict.NO_RETURN;
  }

  /** The next answer. Its search is offered the mix of the one before, and the book in force. */
  FinishedSearch next() {
    FinishedSearch answer = convex.get(done);
    NonconvexRules own = rules.get(done);
    Search start = stricter.get(done).hasEvidence() ? stricter.get(done) : answer.search();
    int left = convex.size() - done++;
    if (own.isEmpty() || !mayHaveMix(answer.search())) {
      return answer;
    }
    // A ray within the CVaR limits is within the VaR limits too.
    if (start.verdict() == Verdict.UNBOUNDED
        && !own.hasWholeNumbers()
        && !start.problem().perCapital()) {
      return new FinishedSearch(start, start, answer.margins(), null);
    }
    RuleSearch.Outcome outcome =
        new RuleSearch(solver, own, answer.search(), start, left)
            .run(Stream.of(inForce, last).filter(Objects::nonNull).toList());
    last = outcome.best();
    return new FinishedSearch(answer.search(), answer.untightened(), answer.margins(), outcome);
  }
}
