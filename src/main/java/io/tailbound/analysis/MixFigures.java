package io.tailbound.analysis;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.inference.SamplingError;
import io.tailbound.inference.Warnings;
import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.CanonicalProblem;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Search;
import io.tailbound.solver.SubproblemSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns a measured mix into the figures that a user reads. */
final class MixFigures {
  private final ResolvedProblem problem;
  private final ExactEvaluation measure;
  private final CanonicalProblem goal;
  private final @Nullable FinishedSearch answer;
  private final @Nullable SubproblemSolution proof;
  private final SamplingError sampling;

  private MixFigures(
      ResolvedProblem problem, ExactEvaluation measure, @Nullable FinishedSearch answer) {
    this.problem = problem;
    this.measure = measure;
    this.answer = answer;
    goal = measure.goal();
    proof = answer != null && answer.isOptimal() ? answer.search().proof() : null;
    sampling = new SamplingError(measure, proof);
  }

  /** Of a mix that was given. */
  static MixFigures of(ResolvedProblem problem, ExactEvaluation measure) {
    return new MixFigures(problem, measure, null);
  }

  /** Of the best mix that a search found; null if it found none. */
  static @Nullable MixFigures of(ResolvedProblem problem, FinishedSearch answer) {
    ExactEvaluation best = answer.search().best();
    boolean stands = answer.isOptimal() || answer.search().state() == Search.State.STOPPED;
    return best != null && stands ? new MixFigures(problem, best, answer) : null;
  }

  Mix mix() {
    double result = measure.figures()[goal.resultRule()];
    double capital = measure.capital();
    double costs = goal.tariff(goal.turnoverRule()).cost(measure.figures()[goal.turnoverRule()]);
    for (CapitalCost tier : problem.objective().costOfCapital()) {
      costs += tier.at(capital);
    }
    int firstConstraint = goal.tails().size();
    return new Mix(
        objective(),
        result + 0.0,
        capital + 0.0,
        costs,
        measure.needsCapital() ? (result - costs) / capital : null,
        lines(),
        IntStream.range(0, problem.limits().size()).mapToObj(this::limit).toList(),
        IntStream.range(firstConstraint, goal.turnoverRule()).mapToObj(this::constraint).toList(),
        problem.hasCurrent() ? constraint(goal.turnoverRule()) : null,
        goal.tariff(goal.resultRule()).hasSide() ? constraint(goal.resultRule()) : null,
        sampling.exceedance(),
        sampling.isExceedanceExact());
  }

  List<String> warnings() {
    if (proof != null && Arrays.stream(measure.exposures()).allMatch(exposure -> exposure == 0)) {
      return List.of(Warnings.EMPTY_BOOK);
    }
    List<String> warnings = new ArrayList<>(sampling.warnings());
    for (int tail = 0; tail < problem.limits().size(); tail++) {
      Limit limit = problem.limits().get(tail);
      Double confidence = limit.confidence();
      if (confidence == null || !Double.isFinite(limit.max())) {
        continue;
      }
      double room = limit.max() - measure.figures()[tail];
      if (sampling.cvarError(tail) == null) {
        warnings.add(Warnings.doubtfulMargin(limit.name()));
      } else if (!measure.breaches(tail)
          && FinishedSearch.fallsShort(room, sampling.margin(tail, confidence))) {
        warnings.add(Warnings.confidenceMissed(limit.name(), confidence));
      }
    }
    return warnings;
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value + 0.0 : null;
  }

  private ObjectiveFigures objective() {
    double value = measure.value();
    Double error = sampling.objectiveError();
    return new ObjectiveFigures(
        finite(value),
        answer == null ? null : finite(answer.search().lowerBound()),
        answer == null ? null : finite(answer.search().gap()),
        error,
        error == null ? null : sampling.scenariosForOnePercent(error));
  }

  private List<LineFigures> lines() {
    double[] mean = measure.survey().totals().mean();
    TailSpec spec = goal.tails().get(goal.capital());
    double[] unitCapital = new double[mean.length];
    for (int k = 0; k < spec.lines().length; k++) {
      int line = spec.lines()[k];
      unitCapital[line] =
          measure.tail(goal.capital()).unitLosses()[k] + (spec.aboveMean() ? mean[line] : 0);
    }
    List<@Nullable Double> errors = sampling.exposureErrors();
    double steepness =
        goal.utility() == null ? 0 : measure.survey().utility().meanSteepness(measure.exposures());
    List<LineFigures> lines = new ArrayList<>();
    for (int line = 0; line < mean.length; line++) {
      double exposure = measure.exposures()[line];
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
              proof == null ? null : boundMultiplier(proof, line),
              proof == null ? null : entryPremium(proof, line, steepness),
              errors.get(line),
              measure.breachesBound(line)));
    }
    return lines;
  }

  private LineFigures.Bound bound(int line) {
    boolean atMin = measure.exposures()[line] == goal.bounds().min()[line];
    boolean atMax = measure.exposures()[line] == goal.bounds().max()[line];
    if (atMin) {
      return atMax ? LineFigures.Bound.LOCKED : LineFigures.Bound.MIN;
    }
    return atMax ? LineFigures.Bound.MAX : LineFigures.Bound.NONE;
  }

  private double boundMultiplier(SubproblemSolution plan, int line) {
    double slope = plan.slopes()[line];
    return switch (bound(line)) {
          case NONE -> 0;
          case MIN -> Math.max(slope, 0);
          case MAX -> Math.min(slope, 0);
          case LOCKED -> slope;
        }
        + 0.0;
  }

  /** A premium adds to the result, and comes off the loss of every limit that covers the line. */
  private @Nullable Double entryPremium(SubproblemSolution plan, int line, double steepness) {
    if (measure.exposures()[line] != 0 || bound(line) != LineFigures.Bound.MIN) {
      return null;
    }
    double worth = steepness - plan.multipliers()[goal.resultRule()];
    for (int tail = 0; tail < goal.tails().size(); tail++) {
      TailSpec spec = goal.tails().get(tail);
      if (!spec.aboveMean() && Arrays.binarySearch(spec.lines(), line) >= 0) {
        worth += plan.multipliers()[tail];
      }
    }
    return worth > 0 ? finite(boundMultiplier(plan, line) / worth) : null;
  }

  private LimitFigures limit(int tail) {
    Limit limit = problem.limits().get(tail);
    double shift =
        ExactEvaluation.meanTakenOff(
            goal.tails().get(tail), measure.survey().totals(), measure.exposures());
    boolean tightened = answer != null && limit.confidence() != null && answer.isTightened();
    return new LimitFigures(
        limit.name(),
        limit.alpha(),
        finite(limit.max()),
        measure.tail(tail).valueAtRisk() + shift + 0.0,
        measure.figures()[tail] + 0.0,
        sideMultiplier(tail, 1),
        sampling.cvarError(tail),
        measure.binds(tail),
        measure.breaches(tail),
        limit.confidence(),
        answer != null && tightened ? answer.margins()[tail] : null,
        answer != null && tightened ? finite(answer.marginCost(tail)) : null);
  }

  private @Nullable Double sideMultiplier(int rule, double sign) {
    if (proof == null) {
      return null;
    }
    return measure.binds(rule) ? sign * proof.sideMultipliers()[rule] + 0.0 : 0;
  }

  private ConstraintFigures constraint(int rule) {
    BoundedCost tariff = goal.tariff(rule);
    return new ConstraintFigures(
        goal.rules().get(rule).name(),
        measure.figures()[rule] + 0.0,
        finite(tariff.min()),
        finite(tariff.max()),
        sideMultiplier(rule, -1),
        measure.binds(rule),
        measure.breaches(rule));
  }
}
