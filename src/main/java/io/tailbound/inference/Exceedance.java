package io.tailbound.inference;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.result.Mix;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.solver.ExactEvaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The loss that the capital's limit measures, by return period. */
final class Exceedance {
  private static final double[] STEPS = {1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10};

  /** An estimated curve stops where fewer scenarios than this lie beyond it. */
  private static final double LEAST_BEYOND = 10;

  private Exceedance() {}

  static List<Mix.ReturnPeriodLoss> of(ExactEvaluation evaluation, ScenarioTerms terms) {
    int capital = evaluation.problem().capital();
    ColumnStatistics statistics = evaluation.model().statistics();
    double shift = evaluation.meanTakenOff(capital);
    double scenarios = Math.max(statistics.effectiveScenarios(), terms.scenariosAsDense(capital));
    double longest = scenarios / (terms.rows().isWhole() ? 1 : LEAST_BEYOND);
    double[] losses = terms.losses(capital);
    double[] shares = shares(evaluation, terms);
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
  private static double[] shares(ExactEvaluation evaluation, ScenarioTerms terms) {
    int capital = evaluation.problem().capital();
    double[] shares = new double[terms.rows().size()];
    Arrays.setAll(shares, terms::share);
    double tail = 1 - evaluation.problem().tails().get(capital).alpha();
    double above =
        IntStream.range(0, shares.length)
            .filter(row -> terms.isAbove(capital, row))
            .mapToDouble(terms::share)
            .sum();
    if (!terms.rows().isWhole()
        && evaluation.part(capital).tiedShare() < 0.01
        && above > 0
        && above < 1) {
      Arrays.setAll(
          shares,
          row ->
              shares[row]
                  * (terms.isAbove(capital, row) ? tail / above : (1 - tail) / (1 - above)));
    }
    return shares;
  }
}
