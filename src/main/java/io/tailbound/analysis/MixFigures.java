package io.tailbound.analysis;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.WeightedSum;
import io.tailbound.certificate.Verdict;
import io.tailbound.inference.SamplingError;
import io.tailbound.inference.Warnings;
import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Utility;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Prices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns an evaluated mix into the figures that a user reads. */
final class MixFigures {
  /**
   * A marginal utility below this share of that at a result of 0 takes four digits from the gap.
   */
  private static final double FLAT = 1e-4;

  private final ResolvedProblem problem;
  private final ExactEvaluation evaluation;
  private final CanonicalProblem canonical;
  private final @Nullable FinishedSearch answer;
  private final @Nullable Prices prices;
  private final SamplingError sampling;

  private MixFigures(
      ResolvedProblem problem, ExactEvaluation evaluation, @Nullable FinishedSearch answer) {
    this.problem = problem;
    this.evaluation = evaluation;
    this.answer = answer;
    canonical = evaluation.problem();
    prices = answer == null ? null : answer.search().prices();
    sampling = new SamplingError(evaluation, prices);
  }

  /** Of a mix that was given. */
  static MixFigures of(ResolvedProblem problem, ExactEvaluation evaluation) {
    return new MixFigures(problem, evaluation, null);
  }

  /** Of the best mix that a search found; null if it found none. */
  static @Nullable MixFigures of(ResolvedProblem problem, FinishedSearch answer) {
    ExactEvaluation best = answer.search().best();
    boolean stands = answer.isOptimal() || answer.search().verdict() == Verdict.UNDECIDED;
    return best != null && stands ? new MixFigures(problem, best, answer) : null;
  }

  Mix mix() {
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
        IntStream.range(0, problem.limits().size()).mapToObj(this::limit).toList(),
        canonical.positionsOf(WeightedSum.class).mapToObj(this::constraint).toList(),
        problem.hasCurrent() ? constraint(canonical.turnover()) : null,
        canonical.cost(canonical.expectedResult()).hasSide()
            ? constraint(canonical.expectedResult())
            : null,
        sampling.exceedance(),
        sampling.isExceedanceExact());
  }

  List<String> warnings() {
    if (prices != null
        && Arrays.stream(evaluation.exposures()).allMatch(exposure -> exposure == 0)) {
      return List.of(Warnings.emptyBook(problem, evaluation.model().statistics().mean()));
    }
    List<String> warnings = new ArrayList<>(sampling.warnings());
    if (prices != null && isUtilityFlat()) {
      warnings.add(Warnings.FLAT_UTILITY);
    }
    for (int tail = 0; tail < problem.limits().size(); tail++) {
      Limit limit = problem.limits().get(tail);
      Double confidence = limit.confidence();
      if (confidence == null || !Double.isFinite(limit.max())) {
        continue;
      }
      double room = limit.max() - evaluation.figures()[tail];
      if (sampling.cvarError(tail) == null) {
        warnings.add(Warnings.doubtfulMargin(limit.name()));
      } else if (!evaluation.breaches(tail)
          && FinishedSearch.fallsShort(room, sampling.margin(tail, confidence))) {
        warnings.add(Warnings.confidenceMissed(limit.name(), confidence));
      }
    }
    return warnings;
  }

  /** The gap is in units of utility. Where that is flat, a small gap is a large sum of money. */
  private boolean isUtilityFlat() {
    Utility utility = canonical.utility();
    return utility.ruin() < 0
        && evaluation.model().utility().meanSteepness(evaluation.exposures())
            < FLAT * -utility.slope(0);
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value + 0.0 : null;
  }

  private ObjectiveFigures objective() {
    double value = evaluation.value();
    Double error = sampling.objectiveError();
    return new ObjectiveFigures(
        finite(value),
        answer == null ? null : finite(answer.search().lowerBound()),
        answer == null ? null : finite(answer.search().gap()),
        error,
        error == null ? null : sampling.scenariosForOnePercent(error));
  }

  private List<LineFigures> lines() {
    double[] mean = evaluation.model().statistics().mean();
    double[] unitCapital = evaluation.part(canonical.capital()).gradient();
    List<@Nullable Double> errors = sampling.exposureErrors();
    double steepness =
        canonical.utilityLoss().isPresent()
            ? evaluation.model().utility().meanSteepness(evaluation.exposures())
            : 0;
    List<LineFigures> lines = new ArrayList<>();
    for (int line = 0; line < mean.length; line++) {
      double exposure = evaluation.exposures()[line];
      double result = exposure * mean[line] + 0.0;
      double capital = exposure * unitCapital[line] + 0.0;
      lines.add(
          new LineFigures(
              problem.lines().get(line).name(),
              exposure,
              result,
              capital,
              capital > 0 ? finite(result / capital) : null,
              bound(line),
              prices == null ? null : boundMultiplier(prices, line),
              prices == null ? null : entryPremium(prices, line, steepness),
              errors.get(line),
              evaluation.breachesBound(line)));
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

  /** A premium adds to the result, and comes off the loss of every limit that covers the line. */
  private @Nullable Double entryPremium(Prices proven, int line, double steepness) {
    if (evaluation.exposures()[line] != 0 || bound(line) != LineFigures.Bound.MIN) {
      return null;
    }
    double worth = steepness - proven.multipliers()[canonical.expectedResult()];
    for (int tail = 0; tail < canonical.tails().size(); tail++) {
      TailSpec spec = canonical.tails().get(tail);
      if (!spec.aboveMean() && Arrays.binarySearch(spec.lines(), line) >= 0) {
        worth += proven.multipliers()[tail];
      }
    }
    return worth > 0 ? finite(boundMultiplier(proven, line) / worth) : null;
  }

  private LimitFigures limit(int tail) {
    Limit limit = problem.limits().get(tail);
    double shift = evaluation.meanTakenOff(tail);
    boolean tightened = answer != null && limit.confidence() != null && answer.isTightened();
    return new LimitFigures(
        limit.name(),
        limit.alpha(),
        finite(limit.max()),
        evaluation.part(tail).valueAtRisk() + shift + 0.0,
        evaluation.figures()[tail] + 0.0,
        sideMultiplier(tail, 1),
        sampling.cvarError(tail),
        evaluation.binds(tail),
        evaluation.breaches(tail),
        limit.confidence(),
        answer != null && tightened ? answer.margins()[tail] : null,
        answer != null && tightened ? finite(answer.marginCost(tail)) : null);
  }

  private @Nullable Double sideMultiplier(int criterion, double sign) {
    if (prices == null) {
      return null;
    }
    return evaluation.binds(criterion) ? sign * prices.sideMultipliers()[criterion] + 0.0 : 0;
  }

  private ConstraintFigures constraint(int criterion) {
    BoundedCost cost = canonical.cost(criterion);
    return new ConstraintFigures(
        canonical.criteria().get(criterion).name(),
        evaluation.figures()[criterion] + 0.0,
        finite(cost.min()),
        finite(cost.max()),
        sideMultiplier(criterion, -1),
        evaluation.binds(criterion),
        evaluation.breaches(criterion));
  }
}
