package io.tailbound.solver;

import io.tailbound.ascent.DenseRows;
import io.tailbound.ascent.Hinges;
import io.tailbound.canonical.Cvar;
import io.tailbound.canonical.WorkingLines;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSums;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The local model of one CVaR: the rows kept near its threshold, and a linear term for the rest.
 */
public final class TailModel implements FigureModel {
  /** 10 * (1 - 0.9) is just under 1, yet ten scenarios have one in their tail at 0.9. */
  private static final double QUANTILE_SLACK = 1e-12;

  /** A figure is exact while merged scenarios stay within this many times the width of a tie. */
  private static final double MOST_TIE_GROWTH = 4;

  /** Tangents are taken on about this many of the rows. */
  private static final int TANGENT_ROWS = 1500;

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
        return here.cvar() + cvar.meanTakenOff(mix, sums);
      }

      @Override
      public Function<double[], Tangent> tangents() {
        double size = statistics.size(mix, lines);
        SplittableRandom random = new SplittableRandom(Kernels.hash(0, size));
        TailRows few =
            new WorkingSet(
                    model,
                    norms,
                    here,
                    size,
                    new WorkingSet.Draw(TANGENT_ROWS, Weighting.ESTIMATE, random))
                .asModel();
        return other -> {
          TailRows.Quantile there = few.quantile(Kernels.gather(other, lines));
          double value = there.cvar() + cvar.meanTakenOff(other, sums);
          return Tangent.through(other, value, slopes(few, few.inTail(there)));
        };
      }

      @Override
      public Block block(ScaledProgram.Slot slot) {
        WorkingSet set =
            new WorkingSet(model, norms, here, statistics.size(mix, lines), slot.rows());
        return set.block(
            slot.term(hinges(model, here, mix, set, slot)),
            slot.unit(),
            inTail -> slopes(model, inTail));
      }
    };
  }

  /** Tangents that are closest near a mix, from about so many of the rows nearest its threshold. */
  public TailTangents tangentsNear(double[] mix, int budget) {
    TailRows.Quantile here = relaxation.quantile(Kernels.gather(mix, lines));
    WorkingSet.Draw draw =
        new WorkingSet.Draw(budget, Weighting.RELAXATION, new SplittableRandom(0));
    WorkingSet set = new WorkingSet(relaxation, norms, here, statistics.size(mix, lines), draw);
    return new TailTangents(cvar, set.asModel(), sums, statistics);
  }

  /** The CVaR's slope in every line at a mix, from all of the model's rows. */
  double[] slopesAt(double[] mix) {
    return slopes(estimate, estimate.inTail(estimate.quantile(Kernels.gather(mix, lines))));
  }

  /** The CVaR's slope in every line, with these weights of the model's rows in the tail. */
  private double[] slopes(TailRows model, double[] inTail) {
    double[] mean = Kernels.gather(sums.mean(), lines);
    double[] unitLosses = model.centredSlopes(inTail, mean);
    Kernels.addScaled(-1, mean, unitLosses, mean.length);
    return gradient(unitLosses);
  }

  /**
   * The CVaR as a function of the working lines' scaled exposures, and of a threshold. That is
   * taken on the loss less its mean, which keeps it of order 1. Where lines are held, their losses
   * could make it far larger, so it is measured from the mix's VaR. An occurrence's is at least 0.
   */
  private Hinges hinges(
      TailRows model,
      TailRows.Quantile here,
      double[] mix,
      WorkingSet set,
      ScaledProgram.Slot slot) {
    WorkingLines working = slot.lines();
    int[] own = working.variablesAmong(lines);
    int width = own.length;
    double centredVar = here.threshold() + meanResult(mix);
    double origin = working.isAll() ? 0 : centredVar;
    int[] variables = Arrays.copyOf(own, width + 1);
    variables[width] =
        slot.addVariable(
            centredVar - origin, cvar.spec().occurrence() ? -origin : Double.NEGATIVE_INFINITY);

    double[] outside = set.weightsAboveOutside();
    double[] slopes = slopes(model, outside);
    double[] linear = new double[width + 1];
    int[] positions = new int[width];
    double[] means = new double[width];
    double[] scales = new double[width];
    for (int k = 0; k < width; k++) {
      int line = working.lines()[own[k]];
      positions[k] = Arrays.binarySearch(lines, line);
      means[k] = sums.mean()[line];
      scales[k] = -slot.exposureUnits()[line] / slot.unit();
      linear[k] = -slopes[line] * scales[k];
    }
    linear[width] =
        1 - (model.restWeight() + Kernels.sum(outside, outside.length)) / model.tailWeight();
    double[][] columns =
        Arrays.copyOf(model.rows().columns(set.rows(), positions, means, scales), width + 1);
    columns[width] = new double[set.rows().length];
    Arrays.fill(columns[width], -1);

    double[] offsets = new double[set.rows().length];
    if (!working.isAll()) {
      double[] held = model.rows().results(set.rows(), Kernels.gather(working.held(), lines));
      double centre = meanResult(working.held()) - origin;
      Arrays.setAll(offsets, row -> (centre - held[row]) / slot.unit());
    }
    double constant = (Kernels.dot(slopes, working.held()) + linear[width] * origin) / slot.unit();
    return new Hinges(
        variables, constant, linear, new DenseRows(columns), offsets, set.shares(), set.groups());
  }

  private double meanResult(double[] mix) {
    double sum = 0;
    for (int line : lines) {
      sum += mix[line] * sums.mean()[line];
    }
    return sum;
  }

  @Override
  public @Nullable ExactFigure exact(double[] mix) {
    double[] exposures = Kernels.gather(mix, lines);
    if (Arrays.stream(exposures).allMatch(exposure -> exposure == 0)) {
      return ExactFigure.of(0, gradient(new double[lines.length]));
    }
    double tie = TailSums.TIE * statistics.size(mix, lines);
    boolean noRows = sums.rows().size() == 0 && !cvar.spec().occurrence();
    if (noRows || sums.coverage().tieError(exposures) > MOST_TIE_GROWTH * tie) {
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
    double[] inTail = new double[rows.size()];
    double above = relaxation.restWeight();
    double tied = 0;
    double tiedScenarios = 0;
    for (int row = 0; row < rows.size(); row++) {
      double excess = found.losses()[row] - found.threshold();
      double weight = rows.weights()[row];
      if (excess > tie) {
        above += weight;
        inTail[row] = weight;
      } else if (excess >= -tie) {
        tied += weight;
        tiedScenarios += sums.counts()[row];
      }
    }
    if (cvar.spec().occurrence() && found.threshold() <= tie) {
      // The scenarios with no event, or with only gains, have no rows that tie, but lose 0 too.
      tied = statistics.weight() - above;
      tiedScenarios = statistics.scenarios() * tied / statistics.weight();
    }
    double tailWeight = relaxation.tailWeight();
    double allowed = tailWeight + relaxation.slack();
    if (!rows.isWhole() && (above > allowed || above + tied <= allowed)) {
      // The quantile lies beyond the rows that were kept.
      return null;
    }
    double part = (tailWeight - above) / tied;
    for (int row = 0; row < inTail.length; row++) {
      if (Math.abs(found.losses()[row] - found.threshold()) <= tie) {
        inTail[row] = part * rows.weights()[row];
      }
    }
    double[] unitLosses =
        Arrays.stream(relaxation.sumsWith(inTail)).map(sum -> -sum / tailWeight).toArray();
    return new ExactFigure(
        found.cvar() + cvar.meanTakenOff(mix, sums),
        gradient(unitLosses),
        found.threshold(),
        tiedScenarios,
        tied / tailWeight);
  }

  private double[] gradient(double[] unitLosses) {
    double[] gradient = new double[statistics.mean().length];
    for (int k = 0; k < lines.length; k++) {
      gradient[lines[k]] = unitLosses[k] + (cvar.spec().aboveMean() ? sums.mean()[lines[k]] : 0);
    }
    return gradient;
  }
}
