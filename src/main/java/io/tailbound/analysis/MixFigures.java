package io.tailbound.analysis;

import io.tailbound.analysis.MixWarnings.Origin;
import io.tailbound.ascent.BoundedCost;
import io.tailbound.branching.RuleSearch;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Count;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.canonical.WeightedSum;
import io.tailbound.certificate.Verdict;
import io.tailbound.inference.FreshEstimate;
import io.tailbound.inference.SamplingError;
import io.tailbound.inference.Warnings;
import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.DrivingEvent;
import io.tailbound.result.Gain;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Prices;
import io.tailbound.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns an evaluated mix into the figures that a user reads. */
final class MixFigures {
  /** A search stops short of a limit, by a step or a scenario. Within this share, it binds. */
  private static final double NEARLY = 0.01;

  private final ResolvedProblem problem;
  private final ExactEvaluation evaluation;
  private final CanonicalProblem canonical;
  private final @Nullable FinishedSearch answer;
  private final @Nullable Prices prices;
  private final FreshEstimate estimate;
  private final SamplingError sampling;

  private MixFigures(
      ResolvedProblem problem, ExactEvaluation evaluation, @Nullable FinishedSearch answer) {
    this.problem = problem;
    this.evaluation = evaluation;
    this.answer = answer;
    canonical = evaluation.problem();
    prices = answer == null ? null : answer.prices();
    FreshEstimate made = answer == null ? null : answer.estimate();
    estimate =
        made != null
            ? made
            : FreshEstimate.ofGiven(new SamplingError(evaluation, prices), problem.limits());
    sampling = estimate.sampling();
  }

  /** Of a mix that was given. */
  static MixFigures of(ResolvedProblem problem, ExactEvaluation evaluation) {
    return new MixFigures(problem, evaluation, null);
  }

  /** Of the best mix that a search found; null if it found none. */
  static @Nullable MixFigures of(ResolvedProblem problem, FinishedSearch answer) {
    ExactEvaluation best = answer.best();
    boolean stands = answer.isOptimal() || answer.verdict() == Verdict.UNDECIDED;
    return best != null && stands ? new MixFigures(problem, best, answer) : null;
  }

  Mix mix() {
    return mix(List.of(), null);
  }

  /** With the gain over the book in force, which was evaluated for a variant of this problem. */
  Mix against(ExactEvaluation inForce) {
    ExactEvaluation own = inForce.under(canonical);
    return mix(List.of(), own == null ? null : gain(of(problem, own)));
  }

  /**
   * With the gain over a book in force, and the events that drive each limit. Those take one more
   * scan if some limit needs events.
   */
  Mix inFull(Solver solver, @Nullable MixFigures inForce) {
    return mix(
        problem.needsEvents() ? DrivingEvents.of(solver, evaluation) : List.of(),
        inForce == null ? null : gain(inForce));
  }

  private @Nullable Gain gain(MixFigures inForce) {
    boolean known = answer == null || estimate.isTrusted();
    if (!known || sampling.objectiveError() == null || inForce.sampling.objectiveError() == null) {
      return null;
    }
    // Whole numbers have no multipliers, so those of the fractional optimum stand in.
    Prices priced = answer == null || problem.hasVarLimit() ? null : answer.search().prices();
    return estimate.gain(inForce.evaluation, priced == null ? null : priced.sideMultipliers());
  }

  private Mix mix(List<List<DrivingEvent>> events, @Nullable Gain gain) {
    double result = evaluation.figures()[canonical.expectedResult()];
    double capital = evaluation.capital();
    double costs =
        canonical.cost(canonical.turnover()).at(evaluation.figures()[canonical.turnover()]);
    for (CapitalCost tier : problem.objective().costOfCapital()) {
      costs += tier.at(capital);
    }
    return new Mix(
        objective(),
        result + 0.0,
        capital + 0.0,
        costs,
        evaluation.needsCapital() ? (result - costs) / capital : null,
        lines(),
        IntStream.range(0, problem.limits().size())
            .mapToObj(tail -> limit(tail, events.isEmpty() ? List.of() : events.get(tail)))
            .toList(),
        constraints(),
        problem.hasCurrent() ? constraint(canonical.turnover()) : null,
        canonical.cost(canonical.expectedResult()).hasSide()
            ? constraint(canonical.expectedResult())
            : null,
        sampling.exceedance(canonical.capital()),
        sampling.isExceedanceExact(),
        changes(),
        tellsEventsApart() ? sampling.wholeBookExceedance(true) : List.of(),
        tellsEventsApart() ? sampling.wholeBookExceedance(false) : List.of(),
        estimate.isTrusted() ? estimate.figures() : null,
        gain);
  }

  /** Only a limit on occurrences makes sure of it. Otherwise a year's events may all be one. */
  private boolean tellsEventsApart() {
    return problem.limits().stream().anyMatch(limit -> limit.basis() == LossBasis.OCCURRENCE);
  }

  private List<ConstraintFigures> constraints() {
    PrimitiveIterator.OfInt sums = canonical.positionsOf(WeightedSum.class).iterator();
    List<ConstraintFigures> constraints = new ArrayList<>();
    for (Constraint given : problem.constraints()) {
      constraints.add(
          given.counts() ? count(NonconvexRules.count(given)) : constraint(sums.next()));
    }
    return constraints;
  }

  private @Nullable ConstraintFigures changes() {
    Count changes = NonconvexRules.changes(problem);
    return Double.isFinite(changes.max()) ? count(changes) : null;
  }

  private ConstraintFigures count(Count count) {
    double value = count.at(evaluation.exposures());
    boolean allowed = count.allows(evaluation.exposures());
    boolean full = allowed && value >= Math.floor(count.max());
    return new ConstraintFigures(
        count.name(), value, null, finite(count.max()), null, full, !allowed);
  }

  List<String> warnings() {
    if (prices != null && evaluation.isEmptyBook()) {
      return List.of(Warnings.emptyBook(problem, evaluation.model().statistics().mean()));
    }
    return mixWarnings().all();
  }

  MixWarnings mixWarnings() {
    return new MixWarnings(problem, evaluation, estimate, origin(), prices != null);
  }

  private Origin origin() {
    if (answer != null && answer.estimate() != null) {
      return Origin.FITTED;
    }
    // A stopped search may fall back on the book in force, which the table did not choose.
    return answer == null || Arrays.equals(evaluation.exposures(), canonical.current())
        ? Origin.GIVEN
        : Origin.STOPPED;
  }

  /** Whether the mix comes from a search under whole numbers or VaR limits. */
  private boolean isSearched() {
    return answer != null && answer.underRules() != null;
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value + 0.0 : null;
  }

  private ObjectiveFigures objective() {
    double value = evaluation.value();
    // An interval that left out an unknown optimism would mislead.
    boolean biased = origin() == Origin.FITTED && estimate.warning().isPresent();
    Double error = biased ? null : sampling.objectiveError();
    RuleSearch.Outcome underRules = answer == null ? null : answer.underRules();
    return new ObjectiveFigures(
        finite(value),
        answer == null ? null : finite(answer.lowerBound()),
        answer == null ? null : finite(answer.gap()),
        error,
        error == null ? null : sampling.scenariosForOnePercent(error),
        underRules == null ? null : finite(underRules.fractionalValue()),
        error == null ? null : estimate.interval(error));
  }

  private List<LineFigures> lines() {
    double[] mean = evaluation.model().statistics().mean();
    double[] unitCapital = evaluation.part(canonical.capital()).gradient();
    double steepness =
        canonical.utilityLoss().isPresent()
            ? evaluation.model().utility().meanSteepness(evaluation.exposures())
            : 0;
    List<LineFigures> lines = new ArrayList<>();
    for (int line = 0; line < mean.length; line++) {
      Line terms = problem.lines().get(line);
      double exposure = evaluation.exposures()[line];
      double result = exposure * mean[line] + 0.0;
      double capital = exposure * unitCapital[line] + 0.0;
      lines.add(
          new LineFigures(
              terms.name(),
              exposure,
              result,
              capital,
              capital > 0 ? finite(result / capital) : null,
              bound(line),
              prices == null ? null : boundMultiplier(prices, line),
              prices == null ? null : entryPremium(prices, line, steepness),
              sampling.exposures().of(line),
              evaluation.breachesBound(line)
                  || (terms.hasWholeNumbers() && !terms.allows(exposure))));
    }
    return lines;
  }

  private LineFigures.Bound bound(int line) {
    boolean atMin = evaluation.exposures()[line] == canonical.bounds().min()[line];
    boolean atMax = evaluation.exposures()[line] == canonical.bounds().max()[line];
    if (atMin) {
      return atMax ? LineFigures.Bound.LOCKED : LineFigures.Bound.MIN;
    }
    return atMax ? LineFigures.Bound.MAX : LineFigures.Bound.NONE;
  }

  private double boundMultiplier(Prices proven, int line) {
    double slope = proven.reducedCosts()[line];
    return switch (bound(line)) {
          case NONE -> 0;
          case MIN -> Math.max(slope, 0);
          case MAX -> Math.min(slope, 0);
          case LOCKED -> slope;
        }
        + 0.0;
  }

  /** A premium adds to the result, and comes off the loss of every limit that nets it. */
  private @Nullable Double entryPremium(Prices proven, int line, double steepness) {
    if (evaluation.exposures()[line] != 0 || bound(line) != LineFigures.Bound.MIN) {
      return null;
    }
    double worth = steepness - proven.multipliers()[canonical.expectedResult()];
    for (int tail = 0; tail < canonical.tails().size(); tail++) {
      TailSpec spec = canonical.tails().get(tail);
      if (!spec.aboveMean() && !spec.usesEvents() && Arrays.binarySearch(spec.lines(), line) >= 0) {
        worth += proven.multipliers()[tail];
      }
    }
    return worth > 0 ? finite(boundMultiplier(proven, line) / worth) : null;
  }

  private LimitFigures limit(int tail, List<DrivingEvent> events) {
    Limit limit = problem.limits().get(tail);
    boolean tightened = answer != null && limit.confidence() != null && answer.isTightened();
    return new LimitFigures(
        limit.name(),
        limit.alpha(),
        finite(limit.max()),
        evaluation.valueAtRisk(tail),
        evaluation.figures()[tail] + 0.0,
        sideMultiplier(tail, 1),
        sampling.cvarError(tail),
        binds(tail),
        breaches(tail),
        limit.confidence(),
        answer != null && tightened ? answer.margins()[tail] : null,
        answer != null && tightened ? finite(answer.marginCost(tail)) : null,
        limit.basis(),
        limit.measure(),
        problem.needsEvents() ? sampling.exceedance(tail) : List.of(),
        events);
  }

  private boolean breaches(int tail) {
    Limit limit = problem.limits().get(tail);
    return limit.measure() == RiskMeasure.VAR
        ? evaluation.valueAtRisk(tail) - limit.max() > evaluation.tolerance(tail, limit.max())
        : evaluation.breaches(tail);
  }

  private boolean binds(int tail) {
    Limit limit = problem.limits().get(tail);
    boolean onVar = limit.measure() == RiskMeasure.VAR;
    boolean searched = isSearched();
    if (!onVar && !searched) {
      return evaluation.binds(tail);
    }
    double margin = answer == null ? 0 : answer.margins()[tail];
    double max = onVar ? limit.max() - margin : canonical.cost(tail).max();
    double least = Math.max(searched ? NEARLY * Math.abs(max) : 0, evaluation.tolerance(tail, max));
    return Double.isFinite(max) && !breaches(tail) && max - estimate.capped(tail) <= least;
  }

  private @Nullable Double sideMultiplier(int criterion, double sign) {
    if (prices == null) {
      return null;
    }
    return evaluation.binds(criterion) ? sign * prices.sideMultipliers()[criterion] + 0.0 : 0;
  }

  private boolean nearlyBinds(int criterion) {
    BoundedCost cost = canonical.cost(criterion);
    double figure = evaluation.figures()[criterion];
    return isSearched()
        && Math.min(cost.max() - figure, figure - cost.min()) <= NEARLY * Math.abs(figure);
  }

  private ConstraintFigures constraint(int criterion) {
    BoundedCost cost = canonical.cost(criterion);
    return new ConstraintFigures(
        canonical.criteria().get(criterion).name(),
        evaluation.figures()[criterion] + 0.0,
        finite(cost.min()),
        finite(cost.max()),
        sideMultiplier(criterion, -1),
        evaluation.binds(criterion) || nearlyBinds(criterion),
        evaluation.breaches(criterion));
  }
}
