package io.tailbound.analysis;

import io.tailbound.branching.RuleSearch;
import io.tailbound.branching.SearchBudget;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.Verdict;
import io.tailbound.inference.FreshEstimate;
import io.tailbound.inference.SamplingError;
import io.tailbound.problem.Limit;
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
  /** A search may take this share of a time limit, and leaves the rest for its resamples. */
  private static final double TIME_BEFORE_RESAMPLES = 0.75;

  /** It may take only this share if a second search, with margins, must follow. */
  private static final double TIME_BEFORE_MARGINS = 0.4;

  private final Solver solver;
  private final List<Limit> limits;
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
    limits = posed.get(0).limits();
    convex = FinishedSearch.withConfidence(solver, limits, searches);
    rules = posed.stream().map(NonconvexRules::of).toList();
    List<Search> toRun = new ArrayList<>();
    for (int k = 0; k < convex.size(); k++) {
      stricter.add(stricter(solver, rules.get(k), convex.get(k).search()));
      if (stricter.get(k) != convex.get(k).search()) {
        toRun.add(stricter.get(k));
      }
    }
    if (!toRun.isEmpty()) {
      solver.run(toRun);
    }
  }

  /** A search, yet to be run, with CVaR limits for the VaR limits; the same one if none is due. */
  static Search stricter(Solver solver, NonconvexRules rules, Search convex) {
    return rules.hasVarLimit() && mayHaveMix(convex)
        ? solver.search(rules.withCvarLimits(convex.problem()))
        : convex;
  }

  static boolean mayHaveMix(Search search) {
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
      return answer.estimated(solver, limits);
    }
    // A ray within the CVaR limits is within the VaR limits too.
    if (start.verdict() == Verdict.UNBOUNDED
        && !own.hasWholeNumbers()
        && !start.problem().perCapital()) {
      return new FinishedSearch(start, start, answer.margins(), null, null);
    }
    boolean needsMargins =
        changesTheFit(own) && limits.stream().anyMatch(limit -> limit.confidence() != null);
    double time = needsMargins ? TIME_BEFORE_MARGINS : TIME_BEFORE_RESAMPLES;
    RuleSearch search = search(answer, own, start, left, changesTheFit(own) ? time : 1);
    RuleSearch.Outcome outcome = run(search);
    FreshEstimate estimate = last == null ? null : estimate(last, own, search.work());
    FinishedSearch found = answer.withOutcome(outcome, estimate);
    return needsMargins && estimate != null ? withMargins(found, estimate, own, left) : found;
  }

  /** Steps and minimum lines only round a mix, so it has the optimism of the convex problem. */
  private static boolean changesTheFit(NonconvexRules rules) {
    return rules.hasVarLimit() || !rules.counts().isEmpty();
  }

  private RuleSearch search(
      FinishedSearch answer, NonconvexRules under, Search start, int sharers, double shareOfTime) {
    SearchBudget budget = new SearchBudget(sharers, shareOfTime, Double.POSITIVE_INFINITY);
    return new RuleSearch(solver, under, answer.search(), start, budget);
  }

  private RuleSearch.Outcome run(RuleSearch search) {
    RuleSearch.Outcome outcome =
        search.run(Stream.of(inForce, last).filter(Objects::nonNull).toList());
    last = outcome.best();
    return outcome;
  }

  private FreshEstimate estimate(ExactEvaluation mix, NonconvexRules under, double work) {
    SamplingError sampling = new SamplingError(mix, null);
    long seed = solver.resolved().solver().seed();
    return changesTheFit(under)
        ? FreshEstimate.ofSearch(
            sampling, limits, new ResampledSearch(solver, mix, under, work), seed)
        : FreshEstimate.ofOptimum(sampling, limits, seed);
  }

  /**
   * Searches once more, with the margins that the searched mix needs. The new mix keeps the first
   * one's optimism, scaled to its size, since resampling costs as much as a search.
   */
  private FinishedSearch withMargins(
      FinishedSearch found, FreshEstimate estimate, NonconvexRules posed, int sharers) {
    double[] margins = found.margins().clone();
    NonconvexRules tightened = posed;
    boolean fits = true;
    for (int tail = 0; tail < margins.length; tail++) {
      Double confidence = limits.get(tail).confidence();
      double max = Math.min(posed.varMaxes()[tail], found.untightened().problem().cost(tail).max());
      if (confidence != null && Double.isFinite(max)) {
        margins[tail] =
            Math.max(margins[tail], Margins.next(estimate, tail, confidence, max, false));
        tightened = tightened.withVarMax(tail, posed.varMaxes()[tail] - margins[tail]);
        fits &=
            margins[tail] == found.margins()[tail] || estimate.capped(tail) <= max - margins[tail];
      }
    }
    if (fits) {
      return new FinishedSearch(
          found.search(), found.untightened(), margins, found.underRules(), estimate);
    }
    FinishedSearch relaxed = found.tightenedBy(solver, margins);
    solver.run(List.of(relaxed.search()));
    Search start = stricter(solver, tightened, relaxed.search());
    solver.run(List.of(start));
    RuleSearch.Outcome outcome =
        mayHaveMix(relaxed.search())
            ? run(
                search(
                    relaxed, tightened, start.hasEvidence() ? start : relaxed.search(), sharers, 1))
            : null;
    // A safer mix may need less of a margin, so finding none proves no conflict. The first mix then
    // stands, with a warning that it holds too narrowly.
    ExactEvaluation best = outcome == null ? null : outcome.best();
    return outcome == null || best == null
        ? found
        : relaxed.withOutcome(outcome, estimate.carriedTo(new SamplingError(best, null)));
  }
}
