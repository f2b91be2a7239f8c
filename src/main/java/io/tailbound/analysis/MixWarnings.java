package io.tailbound.analysis;

import io.tailbound.inference.FreshEstimate;
import io.tailbound.inference.Warnings;
import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.problem.Utility;
import io.tailbound.solver.ExactEvaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Decides what to warn of about one mix.
 *
 * @param proven whether it is the proven optimum of a convex problem
 */
record MixWarnings(
    ResolvedProblem problem,
    ExactEvaluation evaluation,
    FreshEstimate estimate,
    Origin origin,
    boolean proven) {
  /** Where a mix comes from, which decides whether the table flatters it. */
  enum Origin {
    /** It was not chosen for this table. */
    GIVEN,
    /** It was chosen for this table, and has an estimate of its optimism. */
    FITTED,
    /** It is the best of a search that was stopped, so its optimism was not estimated. */
    STOPPED
  }

  /**
   * A marginal utility below this share of that at a result of 0 takes four digits from the gap.
   */
  private static final double FLAT = 1e-4;

  /** A CVaR this many times its VaR limit is worth a warning. A normal law's is about 1.15. */
  private static final double LONG_TAIL = 1.5;

  List<String> all() {
    List<String> warnings = new ArrayList<>(estimate.sampling().warnings());
    int[] heavy = estimate.sampling().exposures().heavyLines();
    if (heavy.length > 0) {
      warnings.add(
          Warnings.heavyLines(
              Arrays.stream(heavy).mapToObj(line -> problem.lines().get(line).name()).toList()));
    }
    if (proven && isUtilityFlat()) {
      warnings.add(Warnings.FLAT_UTILITY);
    }
    for (int tail = 0; tail < problem.limits().size(); tail++) {
      hiddenTail(tail).ifPresent(warnings::add);
    }
    warnings.addAll(ofFreshScenarios());
    return warnings;
  }

  /** That the optimism is unknown, or a confidence not met. */
  List<String> ofFreshScenarios() {
    List<String> warnings = new ArrayList<>();
    if (isFitted()) {
      estimate.warning().ifPresent(warnings::add);
    } else if (origin == Origin.STOPPED) {
      warnings.add(Warnings.NOT_RESAMPLED);
    }
    for (int tail = 0; tail < problem.limits().size(); tail++) {
      unmetConfidence(tail).ifPresent(warnings::add);
    }
    return warnings;
  }

  private boolean isFitted() {
    return origin == Origin.FITTED;
  }

  /** The gap is in units of utility. Where that is flat, a small gap is a large sum of money. */
  private boolean isUtilityFlat() {
    Utility utility = evaluation.problem().utility();
    return utility.ruin() < 0
        && evaluation.model().utility().meanSteepness(evaluation.exposures())
            < FLAT * -utility.slope(0);
  }

  private Optional<String> hiddenTail(int tail) {
    Limit limit = problem.limits().get(tail);
    double ratio = evaluation.figures()[tail] / limit.max();
    return isFitted() && limit.measure() == RiskMeasure.VAR && limit.max() > 0 && ratio > LONG_TAIL
        ? Optional.of(Warnings.hiddenTail(limit.name(), ratio))
        : Optional.empty();
  }

  private Optional<String> unmetConfidence(int tail) {
    Limit limit = problem.limits().get(tail);
    Double confidence = limit.confidence();
    if (confidence == null || !Double.isFinite(limit.max())) {
      return Optional.empty();
    }
    if (!estimate.hasErrorBar(tail) || (isFitted() && estimate.warning().isPresent())) {
      return Optional.of(Warnings.doubtfulMargin(limit.name()));
    }
    double room = limit.max() - estimate.capped(tail);
    boolean holds = room >= -evaluation.tolerance(tail, limit.max());
    return holds && Margins.fallsShort(estimate, tail, confidence, room)
        ? Optional.of(Warnings.confidenceMissed(limit.name(), confidence))
        : Optional.empty();
  }
}
