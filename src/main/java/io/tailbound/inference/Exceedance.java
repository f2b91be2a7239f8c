package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.result.Mix;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.ExactEvaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The loss that a limit measures, by return period. */
final class Exceedance {
  private static final double[] STEPS = {1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10};

  /** An estimated curve stops where fewer scenarios than this lie beyond it. */
  private static final double LEAST_BEYOND = 10;

  private Exceedance() {}

  static List<Mix.ReturnPeriodLoss> of(ExactEvaluation evaluation, ScenarioTerms terms, int tail) {
    double effective = evaluation.model().statistics().effectiveScenarios();
    return curve(
        terms.losses(tail),
        shares(evaluation, terms, tail),
        evaluation.meanTakenOff(tail),
        longest(terms, Math.max(effective, terms.scenariosAsDense(tail))));
  }

  /** A limit on just that loss has the better curve, since it passes through the exact VaR. */
  static List<Mix.ReturnPeriodLoss> ofWholeBook(
      ExactEvaluation evaluation, ScenarioTerms terms, boolean occurrence) {
    CanonicalProblem problem = evaluation.problem();
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      TailSpec spec = problem.tails().get(tail);
      if (spec.occurrence() == occurrence
          && !spec.aboveMean()
          && !spec.isWorstCase()
          && spec.condition() == TailSpec.ALL_ROWS
          && spec.lines().length == problem.lines()) {
        return of(evaluation, terms, tail);
      }
    }
    TailSpec whole = new TailSpec(problem.allLines(), 1, false, occurrence, TailSpec.ALL_ROWS);
    return curve(
        terms.rows().losses(whole, evaluation.exposures()),
        IntStream.range(0, terms.rows().size()).mapToDouble(terms::share).toArray(),
        0,
        longest(terms, evaluation.model().statistics().effectiveScenarios()));
  }

  private static double longest(ScenarioTerms terms, double scenarios) {
    return scenarios / (terms.rows().isWhole() ? 1 : LEAST_BEYOND);
  }

  private static List<Mix.ReturnPeriodLoss> curve(
      double[] allLosses, double[] allShares, double shift, double longest) {
    double[] losses = allLosses;
    double[] shares = allShares;
    List<Mix.ReturnPeriodLoss> curve = new ArrayList<>();
    for (int step = 0; ; step++) {
      int decade = step / STEPS.length;
      double period = STEPS[step % STEPS.length] * Math.pow(10, decade);
      if (period > longest * (1 + 1e-9)) {
        return curve;
      }
      double loss = Quickselect.withWeightAbove(losses, shares, (1 + 1e-10) / period);
      curve.add(new Mix.ReturnPeriodLoss(period, loss + shift + 0.0));
      double[] all = losses;
      int[] beyond = IntStream.range(0, all.length).filter(row -> all[row] >= loss).toArray();
      losses = Kernels.gather(all, beyond);
      shares = Kernels.gather(shares, beyond);
    }
  }

  /** A sample's shares are scaled on each side of the VaR, so that the curve passes through it. */
  private static double[] shares(ExactEvaluation evaluation, ScenarioTerms terms, int limit) {
    double[] shares = new double[terms.rows().size()];
    Arrays.setAll(shares, terms::share);
    double tail = 1 - evaluation.problem().tails().get(limit).alpha();
    double above =
        IntStream.range(0, shares.length)
            .filter(row -> terms.isAbove(limit, row))
            .mapToDouble(terms::share)
            .sum();
    if (!terms.rows().isWhole()
        && evaluation.part(limit).tiedShare() < 0.01
        && above > 0
        && above < 1) {
      Arrays.setAll(
          shares,
          row ->
              shares[row] * (terms.isAbove(limit, row) ? tail / above : (1 - tail) / (1 - above)));
    }
    return shares;
  }
}
