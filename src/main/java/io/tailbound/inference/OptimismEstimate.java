package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.ExactFigure;
import io.tailbound.solver.ResampledProblem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Chooses how the optimism of a fitted mix is estimated. No way needs a scan. */
final class OptimismEstimate {
  /** With up to so many lines, those on a bound add little to the optimism of the free ones. */
  private static final int FEW_LINES = 10;

  /**
   * The sandwich's cap, in multiples of a normal law's. A nearly flat direction would explode it.
   */
  private static final double MOST_OPTIMISM = 5;

  /** Rough solves are resampled until their noise is this share of the sampling error. */
  private static final double PRECISION = 0.25;

  /** The resamples of a thin tail vary so much that more are needed to tell their noise. */
  private static final double AMPLE_TAIL = 400;

  private static final int LEAST_RESAMPLES = 4;
  private static final int LEAST_RESAMPLES_IF_THIN = 8;
  private static final int MOST_RESAMPLES = 48;

  /** A search costs far more than a rough solve. */
  private static final int SEARCHES = 4;

  private OptimismEstimate() {}

  /** Of a convex problem's optimum, or of a mix rounded from it. Null if resampling failed. */
  static @Nullable Optimism ofOptimum(SamplingError sampling, int[] onVar, long seed) {
    if (onVar.length == 0 && sandwichSuffices(sampling)) {
      return ofSandwich(sampling);
    }
    double[] multipliers = multipliers(sampling);
    ResampledProblem resampled =
        new ResampledProblem(sampling.evaluation(), sampling.shape().curvatures(multipliers));
    int least =
        sampling.thinnestTail(multipliers) < AMPLE_TAIL ? LEAST_RESAMPLES_IF_THIN : LEAST_RESAMPLES;
    return resample(sampling, onVar, resampled::solve, seed, least, MOST_RESAMPLES);
  }

  /** Of a mix that only the same search can fit again. Null if resampling failed. */
  static @Nullable Optimism ofSearch(
      SamplingError sampling, int[] onVar, Bootstrap.Refit search, long seed) {
    return resample(sampling, onVar, search, seed, SEARCHES, SEARCHES);
  }

  /**
   * The sandwich leaves out the lines on a bound, though the table chose their bound too. That
   * matters little if the lines are few, or so few beside a tail's scenarios that the optimism is
   * lost in the sampling error.
   */
  private static boolean sandwichSuffices(SamplingError sampling) {
    CanonicalProblem problem = sampling.evaluation().problem();
    double lines =
        Arrays.stream(problem.allLines())
            .filter(line -> problem.bounds().min()[line] < problem.bounds().max()[line])
            .count();
    return (lines <= FEW_LINES || lines * lines <= sampling.thinnestTail(sampling.multipliers()))
        && hasSandwich(sampling);
  }

  /** The sandwich knows the slopes of no limit on events, whether it has a price or not. */
  private static boolean hasSandwich(SamplingError sampling) {
    CanonicalProblem problem = sampling.evaluation().problem();
    return sampling.exposures().isAffordable()
        && sampling.limits().noneMatch(tail -> problem.tails().get(tail).usesEvents())
        && sampling.exposures().sandwich().isUnique();
  }

  /** The sandwich takes the scenarios to be independent, so it is scaled where they are not. */
  private static Optimism ofSandwich(SamplingError sampling) {
    ExactEvaluation mix = sampling.evaluation();
    double[] figures = sampling.exposures().sandwich().optimism();
    double dependence = sampling.dependence();
    double factor = 1;
    for (int tail : sampling.limits().filter(sampling::isPriced).toArray()) {
      // For a normal law, each fitted line flatters the CVaR by one tail scenario's mean excess.
      ExactFigure found = mix.part(tail);
      double excess = Math.max(0, found.value() - mix.meanTakenOff(tail) - found.valueAtRisk());
      double most =
          MOST_OPTIMISM * sampling.freeLines() * excess / sampling.tailScenarios(tail) / dependence;
      factor = figures[tail] > most ? Math.min(factor, most / figures[tail]) : factor;
    }
    return Optimism.of(figures).times(factor).times(dependence);
  }

  /** A searched mix has no multipliers, so its capital is priced at its return. */
  private static double[] multipliers(SamplingError sampling) {
    ExactEvaluation mix = sampling.evaluation();
    double[] multipliers = sampling.multipliers().clone();
    int capital = mix.problem().capital();
    if (!sampling.isOptimum() && multipliers[capital] == 0 && mix.needsCapital()) {
      multipliers[capital] = Math.abs(mix.value()) / mix.capital();
    }
    return multipliers;
  }

  private static @Nullable Optimism resample(
      SamplingError sampling, int[] onVar, Bootstrap.Refit refit, long seed, int least, int most) {
    double[] multipliers = multipliers(sampling);
    double precision = PRECISION * sampling.error(multipliers);
    Optimism found =
        new Bootstrap(sampling.evaluation(), onVar)
            .run(refit, Kernels.hash(seed, -1), least, most, multipliers, precision);
    return found == null ? null : found.times(sampling.dependence());
  }
}
