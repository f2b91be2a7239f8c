package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Moments;
import io.tailbound.solver.ExactEvaluation;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Rough measures of the law of one mix's losses, from the overview. */
record LossShape(ExactEvaluation evaluation, ScenarioTerms terms) {

  /** How far a limit's CVaR lies above its mean loss. */
  double depth(int tail) {
    double cvar = evaluation.figures()[tail] - evaluation.meanTakenOff(tail);
    return cvar - terms.mean(terms.losses(tail));
  }

  /**
   * The rise in a limit's loss per unit of the logarithm of the return period. It is taken over a
   * wide window, since a search piles scenarios up at the VaR and leaves a gap above it.
   */
  double slopeAtVar(int tail) {
    double share = 1 - evaluation.problem().tails().get(tail).alpha();
    double rise =
        terms.lossExceededBy(tail, share / 2) - terms.lossExceededBy(tail, Math.min(1, 2 * share));
    return rise / Math.log(4);
  }

  /**
   * The Lagrangian's curvature in each line alone, were the law elliptical. A CVaR is then a
   * multiple of the book's standard deviation, and so its curvature is about its depth times the
   * line's variance over the book's. At a utility's optimum, the mean result plays the depth's
   * part.
   */
  double[] curvatures(double[] multipliers) {
    CanonicalProblem problem = evaluation.problem();
    double size =
        IntStream.range(0, problem.tails().size())
            .filter(tail -> !problem.isWealth(tail))
            .mapToDouble(tail -> multipliers[tail] * depth(tail))
            .sum();
    double[] results = terms.term(Moments.RESULT);
    if (problem.utilityLoss().isPresent()) {
      double steepness = evaluation.model().utility().meanSteepness(evaluation.exposures());
      size += steepness * Math.abs(terms.mean(results));
    }
    double variance = terms.mean(Arrays.stream(terms.centred(results)).map(x -> x * x).toArray());
    double factor = variance > 0 && size > 0 ? size / variance : 0;
    return Arrays.stream(evaluation.model().statistics().deviation())
        .map(deviation -> factor * deviation * deviation)
        .toArray();
  }

  /** Those of these lines whose own losses have a very heavy tail. */
  int[] heavyAmong(int[] lines) {
    if (lines.length == 0) {
      return lines;
    }
    ColumnStatistics statistics = evaluation.model().statistics();
    double[] signs =
        Arrays.stream(lines).mapToDouble(j -> -Math.signum(evaluation.exposures()[j])).toArray();
    int[] rows = IntStream.range(0, terms.rows().size()).toArray();
    double[][] losses =
        terms.rows().columns(rows, lines, Kernels.gather(statistics.mean(), lines), signs);
    double scenarios = statistics.effectiveScenarios();
    return Kernels.gather(
        lines,
        Kernels.where(lines.length, k -> HeavyTail.slowsConvergence(terms, losses[k], scenarios)));
  }
}
