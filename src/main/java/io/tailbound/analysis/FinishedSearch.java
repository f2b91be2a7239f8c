package io.tailbound.analysis;

import io.tailbound.branching.RuleSearch;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Verdict;
import io.tailbound.inference.FreshEstimate;
import io.tailbound.inference.SamplingError;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Limit;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.Status;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Prices;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A finished search, with the margins by which its limits were tightened for their confidence.
 *
 * @param untightened the search for the problem as it was posed
 * @param margins one for each limit
 * @param underRules what came of the whole numbers and VaR limits; null if there are none, or if
 *     the problem has no answer even without them
 * @param estimate of the best mix on fresh scenarios; null where none has been made
 */
record FinishedSearch(
    Search search,
    Search untightened,
    double[] margins,
    RuleSearch.@Nullable Outcome underRules,
    @Nullable FreshEstimate estimate) {
  private static final int MAX_ROUNDS = 6;

  /** A limit set exactly at the least CVaR has no finite price. */
  private static final double LEEWAY = 1e-3;

  /** After so many rounds a margin only grows, so that noise in its estimate cannot unsettle it. */
  private static final int FREE_ROUNDS = 2;

  private FinishedSearch(Search search, Search untightened, double[] margins) {
    this(search, untightened, margins, null, null);
  }

  /** Solves again, with margins, those searches that found an optimum. They share their scans. */
  static List<FinishedSearch> withConfidence(
      Solver solver, List<Limit> limits, List<Search> searches) {
    List<FinishedSearch> answers = new ArrayList<>();
    searches.forEach(
        search -> answers.add(new FinishedSearch(search, search, new double[limits.size()])));
    boolean asked =
        limits.stream()
            .anyMatch(limit -> limit.confidence() != null && limit.measure() == RiskMeasure.CVAR);
    for (int round = 0; asked && round < MAX_ROUNDS; round++) {
      List<Search> next = new ArrayList<>();
      List<Search> earlier = new ArrayList<>();
      for (int a = 0; a < answers.size(); a++) {
        FinishedSearch answer = answers.get(a).estimated(solver, limits);
        answers.set(a, answer);
        double[] margins = answer.isOptimal() ? answer.nextMargins(limits, round) : answer.margins;
        if (answer.isOptimal() && (round == 0 || !answer.isSettledAt(margins))) {
          answers.set(a, answer.tightenedBy(solver, margins));
          next.add(answers.get(a).search);
          earlier.add(answer.search);
        }
      }
      solver.resume(next, earlier);
    }
    answers.replaceAll(
        answer ->
            answer.isTightened() && answer.search.verdict() == Verdict.INFEASIBLE
                ? answer.fromSafest(solver, limits)
                : answer);
    return answers;
  }

  /** The same answer, with an estimate if it is the optimum of a convex problem. */
  FinishedSearch estimated(Solver solver, List<Limit> limits) {
    ExactEvaluation best = best();
    if (estimate != null || best == null || !isOptimal()) {
      return this;
    }
    FreshEstimate made =
        FreshEstimate.ofOptimum(
            new SamplingError(best, prices()), limits, solver.resolved().solver().seed());
    return new FinishedSearch(search, untightened, margins, underRules, made);
  }

  FinishedSearch withOutcome(RuleSearch.Outcome outcome, @Nullable FreshEstimate ofItsMix) {
    return new FinishedSearch(search, untightened, margins, outcome, ofItsMix);
  }

  /** Its search is yet to be run. */
  FinishedSearch tightenedBy(Solver solver, double[] next) {
    CanonicalProblem canonical = untightened.problem();
    for (int tail = 0; tail < next.length; tail++) {
      canonical = canonical.withMax(tail, canonical.cost(tail).max() - next[tail]);
    }
    return new FinishedSearch(solver.search(canonical), untightened, next);
  }

  /** The optimum's margin allowed no mix, but a safer mix may need less. Tries the safest. */
  private FinishedSearch fromSafest(Solver solver, List<Limit> limits) {
    CanonicalProblem anyMix = untightened.problem().feasibility();
    double[] next = margins.clone();
    for (int tail = 0; tail < next.length; tail++) {
      Double confidence = limits.get(tail).confidence();
      if (confidence != null && margins[tail] > 0) {
        Search safest =
            solver.search(anyMix.with(tail, anyMix.cost(tail).withPrice(1)).reporting());
        solver.resume(List.of(safest), List.of(untightened));
        ExactEvaluation best = safest.best();
        if (best != null) {
          double needed =
              FreshEstimate.ofGiven(new SamplingError(best, null), limits).margin(tail, confidence);
          double room = anyMix.cost(tail).max() - best.figures()[tail];
          next[tail] =
              needed > room ? needed : Math.min(margins[tail], room - LEEWAY * (room - needed));
        }
      }
    }
    FinishedSearch retried = tightenedBy(solver, next);
    solver.resume(List.of(retried.search), List.of(untightened));
    return retried;
  }

  private double[] nextMargins(List<Limit> limits, int round) {
    ExactEvaluation best = Objects.requireNonNull(search.best());
    double[] next = new double[limits.size()];
    for (int tail = 0; tail < next.length; tail++) {
      Double confidence = limits.get(tail).confidence();
      double max = untightened.problem().cost(tail).max();
      if (confidence != null && Double.isFinite(max)) {
        next[tail] =
            Margins.next(Objects.requireNonNull(estimate), tail, confidence, max, best.binds(tail));
        next[tail] = round < FREE_ROUNDS ? next[tail] : Math.max(next[tail], margins[tail]);
      }
    }
    return next;
  }

  private boolean isSettledAt(double[] next) {
    return IntStream.range(0, next.length)
        .allMatch(
            tail ->
                Margins.isSettled(
                    Objects.requireNonNull(estimate), tail, margins[tail], next[tail]));
  }

  boolean isOptimal() {
    return verdict() == Verdict.OPTIMAL;
  }

  Verdict verdict() {
    return underRules == null ? search.verdict() : underRules.verdict();
  }

  @Nullable ExactEvaluation best() {
    return underRules == null ? search.best() : underRules.best();
  }

  /** Whole numbers and VaR limits have no prices. */
  @Nullable Prices prices() {
    return underRules == null ? search.prices() : null;
  }

  double lowerBound() {
    return underRules == null ? search.lowerBound() : underRules.lowerBound();
  }

  double gap() {
    return underRules == null ? search.gap() : underRules.gap();
  }

  boolean isTightened() {
    return search != untightened || Arrays.stream(margins).anyMatch(margin -> margin > 0);
  }

  /** The rise in the objective, shared among the limits by price times margin; NaN if not known. */
  double marginCost(int tail) {
    ExactEvaluation after = search.best();
    ExactEvaluation before = untightened.best();
    Prices prices = prices();
    if (!isOptimal() || after == null || before == null || prices == null) {
      return Double.NaN;
    }
    double all = Kernels.dot(prices.sideMultipliers(), margins);
    double rise = Math.max(0, after.value() - before.value());
    return all > 0 ? rise * prices.sideMultipliers()[tail] * margins[tail] / all : 0;
  }

  Status status() {
    return switch (verdict()) {
      case OPTIMAL -> Status.OPTIMAL;
      case INFEASIBLE, NO_RETURN -> Status.INFEASIBLE;
      case UNBOUNDED, NO_CAPITAL -> Status.UNBOUNDED;
      case UNDECIDED ->
          underRules != null && underRules.best() != null ? Status.FEASIBLE : Status.STOPPED;
    };
  }
}
