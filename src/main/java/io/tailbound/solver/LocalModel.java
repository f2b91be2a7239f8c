package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.ClosedFormFigure;
import io.tailbound.canonical.Cvar;
import io.tailbound.canonical.Figure;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.ScanSums;
import io.tailbound.scan.TailSums;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * A model of the whole table, built from one scan's sums. It is exact at the scan's anchor and near
 * it. The model of a table that is all in memory is exact everywhere.
 */
public final class LocalModel {
  private final ScanSums sums;
  private final Map<Integer, TailModel> tails;
  private final UtilityModel utility;

  LocalModel(CanonicalProblem problem, ScanSums sums) {
    this.sums = sums;
    tails = new TreeMap<>();
    sums.tails()
        .forEach(
            (tail, found) ->
                tails.put(tail, new TailModel(problem.cvar(tail), found, statistics())));
    utility = new UtilityModel(problem.utility(), sums.utility(), statistics().weight());
  }

  /** Takes a sample's rows, at their importance weights, as a whole table of so many scenarios. */
  static LocalModel ofTable(CanonicalProblem problem, Sample rows, long scenarios) {
    return new LocalModel(problem, ScanSums.ofTable(problem.tails(), rows, scenarios));
  }

  /** The same model, with the overview's rows for a worst case that the scan did not track. */
  LocalModel withWorstCase(CanonicalProblem problem) {
    int[] missing =
        problem
            .positions()
            .filter(c -> problem.isWealth(c) && problem.tracks(c) && !tails.containsKey(c))
            .toArray();
    if (missing.length == 0) {
      return this;
    }
    TailSums worst =
        TailSums.ofWorstCase(problem.tails().get(missing[0]), overview(), statistics());
    return new LocalModel(problem, sums.withTail(missing[0], worst));
  }

  /** The one place that pairs each kind of figure with its model. */
  FigureModel of(Figure figure) {
    if (figure instanceof ClosedFormFigure closed) {
      return new ClosedFormModel(closed, statistics());
    }
    if (figure instanceof Cvar cvar) {
      return tail(cvar.tail());
    }
    if (figure instanceof MeanUtilityLoss) {
      return utility;
    }
    throw new IllegalStateException("There is no model of a " + figure.getClass().getSimpleName());
  }

  public ScanSums sums() {
    return sums;
  }

  public ColumnStatistics statistics() {
    return sums.statistics();
  }

  /** A sample of the whole table, with extra weight on its tails. */
  public Sample overview() {
    return sums.overview();
  }

  /** For each line, the exposure at which it would weigh about as much as this whole mix. */
  public double[] exposureUnits(CanonicalProblem problem, double[] mix) {
    return Scaling.exposureUnits(problem, statistics(), mix);
  }

  public TailModel tail(int tail) {
    return Objects.requireNonNull(tails.get(tail));
  }

  /** For a problem with no utility, this is the model of a loss that is 0 everywhere. */
  public UtilityModel utility() {
    return utility;
  }

  /**
   * Where the anchor was far off, the overview is a better guide to the next one than this model.
   */
  LocalModel bestGuide(CanonicalProblem problem) {
    boolean noisy = tails.values().stream().anyMatch(TailModel::isNoisy);
    return noisy ? ofTable(problem, overview(), statistics().scenarios()) : this;
  }

  /** The anchor for a scan at this mix, with this model's best guess at each threshold. */
  Anchor anchorAt(CanonicalProblem problem, double[] exposures) {
    double[] thresholds = new double[problem.tails().size()];
    double[] meanExcesses = new double[thresholds.length];
    Arrays.fill(thresholds, Double.NaN);
    for (int tail = 0; tail < thresholds.length; tail++) {
      if (problem.tracks(tail)) {
        int[] lines = problem.tails().get(tail).lines();
        TailRows.Quantile found = tail(tail).estimate().quantile(Kernels.gather(exposures, lines));
        double size = statistics().size(exposures, lines);
        thresholds[tail] = found.threshold() + 0.0;
        meanExcesses[tail] = Math.max(found.cvar() - found.threshold(), size > 0 ? size / 10 : 1);
      }
    }
    double floor = problem.utilityLoss().isPresent() ? utility.floorFor(exposures) : Double.NaN;
    return new Anchor(exposures, thresholds, meanExcesses, floor);
  }
}
