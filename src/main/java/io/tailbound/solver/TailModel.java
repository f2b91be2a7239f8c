package io.tailbound.solver;

import io.tailbound.canonical.Cvar;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSums;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The local model of one CVaR: the rows kept near its threshold, and a linear term for the rest.
 */
public final class TailModel implements FigureModel {
  /** 10 * (1 - 0.9) is just under 1, yet ten scenarios have one in their tail at 0.9. */
  private static final double QUANTILE_SLACK = 1e-12;

  /** A figure is exact while merged scenarios stay within this many times the width of a tie. */
  private static final double MOST_TIE_GROWTH = 4;

  private final Cvar cvar;
  private final TailSums sums;
  private final ColumnStatistics statistics;
  private final int[] lines;
  private final double[] norms;
  private final TailRows relaxation;
  private final TailRows estimate;

  TailModel(Cvar cvar, TailSums sums, ColumnStatistics statistics) {
    this.cvar = cvar;
    this.sums = sums;
    this.statistics = statistics;
    lines = cvar.spec().lines();
    Sample rows = sums.rows();
    // The worst case has a tail weight of 1, and its VaR has no scenario above it.
    double slack = cvar.spec().isWorstCase() ? -0.5 : QUANTILE_SLACK * statistics.weight();
    double[] none = new double[rows.size()];
    relaxation =
        new TailRows(
                rows,
                none,
                sums.aboveSums(),
                sums.aboveWeight(),
                cvar.tailWeight(statistics),
                slack)
            .reweighted(rows.weights());
    estimate = relaxation.reweighted(rows.importanceWeights());
    norms = sums.coverage().squaredNorms(rows);
  }

  /** The rows at their importance weights. */
  public TailRows estimate() {
    return estimate;
  }

  /**
   * Whether the anchor's threshold lay so far below the tail that the estimate is of no use. That
   * is so when the importance weights above it may be wrong by a quarter of the tail's whole
   * weight.
   */
  boolean isNoisy() {
    Sample rows = sums.rows();
    double variance = 0;
    for (int row = 0; row < rows.size(); row++) {
      double weight = rows.importanceWeights()[row];
      variance += rows.above()[row] ? weight * (weight - rows.weights()[row]) : 0;
    }
    double error = Math.max(Math.sqrt(variance), Math.abs(estimate.restWeight()));
    return sums.aboveWeight() > 2 * estimate.tailWeight() && error > estimate.tailWeight() / 4;
  }

  @Override
  public Modelled at(double[] mix, Weighting weighting) {
    TailRows model = weighting == Weighting.RELAXATION ? relaxation : estimate;
    TailRows.Quantile here = model.quantile(Kernels.gather(mix, lines));
    return new Modelled() {
      @Override
      public double value() {
        return here.cvar() + cvar.meanTakenOff(mix, statistics);
      }

      @Override
      public Block block(ScaledProgram.Slot slot) {
        WorkingSet set =
            new WorkingSet(
                model, norms, here, statistics.size(mix, lines), slot.budget(), slot.random());
        // The program's threshold is on the loss less its mean, which keeps it of order 1.
        int threshold = slot.addVariable(here.threshold() + statistics.expectedResult(mix, lines));
        double[] units =
            Arrays.stream(lines)
                .mapToDouble(line -> slot.exposureUnits()[line] / slot.unit())
                .toArray();
        double[] mean = Kernels.gather(statistics.mean(), lines);
        return set.block(slot.term(set.hinges(cvar.spec(), threshold, mean, units)), slot.unit());
      }
    };
  }

  @Override
  public @Nullable ExactFigure exact(double[] mix) {
    double[] exposures = Kernels.gather(mix, lines);
    if (Arrays.stream(exposures).allMatch(exposure -> exposure == 0)) {
      return ExactFigure.of(0, gradient(new double[lines.length]));
    }
    double tie = TailSums.TIE * statistics.size(mix, lines);
    if (sums.rows().size() == 0 || sums.coverage().tieError(exposures) > MOST_TIE_GROWTH * tie) {
      return null;
    }
    TailRows.Quantile found = relaxation.quantile(exposures);
    return sums.coverage().noUnseenRowCrosses(exposures, found.threshold())
        ? allocate(mix, found, tie)
        : null;
  }

  /**
   * Euler's allocation: each line's mean loss over the tail, which the tied scenarios fill evenly.
   */
  private @Nullable ExactFigure allocate(double[] mix, TailRows.Quantile found, double tie) {
    Sample rows = sums.rows();
    double[] aboveSums = relaxation.restSums().clone();
    double[] tiedSums = new double[lines.length];
    double above = relaxation.restWeight();
    double tied = 0;
    double tiedScenarios = 0;
    for (int row = 0; row < rows.size(); row++) {
      double excess = found.losses()[row] - found.threshold();
      double weight = rows.weights()[row];
      if (excess > tie) {
        above += weight;
        rows.addRow(row, weight, aboveSums);
      } else if (excess >= -tie) {
        tied += weight;
        tiedScenarios += sums.counts()[row];
        rows.addRow(row, weight, tiedSums);
      }
    }
    double tailWeight = relaxation.tailWeight();
    double allowed = tailWeight + relaxation.slack();
    if (!rows.isWhole() && (above > allowed || above + tied <= allowed)) {
      // The quantile lies beyond the rows that were kept.
      return null;
    }
    double part = (tailWeight - above) / tied;
    double[] unitLosses = new double[lines.length];
    Arrays.setAll(unitLosses, k -> -(aboveSums[k] + part * tiedSums[k]) / tailWeight);
    return new ExactFigure(
        found.cvar() + cvar.meanTakenOff(mix, statistics),
        gradient(unitLosses),
        found.threshold(),
        tiedScenarios,
        tied / tailWeight);
  }

  private double[] gradient(double[] unitLosses) {
    double[] gradient = new double[statistics.mean().length];
    for (int k = 0; k < lines.length; k++) {
      gradient[lines[k]] =
          unitLosses[k] + (cvar.spec().aboveMean() ? statistics.mean()[lines[k]] : 0);
    }
    return gradient;
  }
}
