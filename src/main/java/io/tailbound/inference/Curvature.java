package io.tailbound.inference;

import io.tailbound.ascent.DenseRows;
import io.tailbound.ascent.Hessian;
import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.TailRows;
import io.tailbound.solver.UtilityModel;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The second derivatives of the true problem's Lagrangian at a sample optimum, from the scenarios
 * near each threshold. Its variables are the exposures, each times its line's magnitude, and then a
 * threshold for each tail.
 */
final class Curvature {
  /**
   * The window holds this times n^(-1/5) of a tail of n scenarios, the usual rate for a density.
   */
  private static final double WINDOW = 2.2;

  /** A loss is at the VaR within this share of the window. */
  private static final double AT_VAR = 1e-6;

  /** The most that a pivot adds to a line's curvature, relative to the other scenarios. */
  private static final double PIVOT_SHARE = 0.1;

  /** Some weight stays, so that a line which only a pivot bends is not taken for flat. */
  private static final double LEAST_KEPT = 0.03;

  /**
   * Up to this many lines, all help to tell how extreme a pivot is. Among more, every pivot is
   * extreme in some line, so only those off their bounds are looked at.
   */
  private static final int FEW_LINES = 600;

  private Curvature() {}

  /**
   * Adds multiplier / (1 - alpha) * density * E[row row' | loss = VaR].
   *
   * @param scenarios the size of an equally weighted table that is as dense in the tail
   */
  static void addTail(
      Hessian hessian,
      ExactEvaluation evaluation,
      int tail,
      double multiplier,
      double[] units,
      double scenarios) {
    TailSpec spec = evaluation.problem().tails().get(tail);
    ColumnStatistics statistics = evaluation.model().statistics();
    TailRows model = evaluation.model().tail(tail).estimate();
    double[] distances = model.losses(Kernels.gather(evaluation.exposures(), spec.lines()));
    double valueAtRisk = evaluation.part(tail).valueAtRisk();
    Arrays.setAll(distances, row -> -Math.abs(distances[row] - valueAtRisk));
    double thinner = Math.min(spec.alpha(), 1 - spec.alpha());
    double window = thinner * Math.min(1, WINDOW * Math.pow(thinner * scenarios, -0.2));
    double halfWidth =
        -Quickselect.withWeightAbove(distances, model.weights(), window * statistics.weight());
    if (halfWidth <= 0) {
      return;
    }
    int[] positions =
        IntStream.range(0, spec.lines().length)
            .filter(k -> spec.lines().length <= FEW_LINES || hessian.isFree(spec.lines()[k]))
            .toArray();
    int[] lines = Arrays.stream(positions).map(k -> spec.lines()[k]).toArray();
    int width = lines.length;
    int[] variables = Arrays.copyOf(lines, width + 1);
    variables[width] = units.length + tail;
    int[] rows =
        IntStream.range(0, distances.length).filter(row -> distances[row] > -halfWidth).toArray();
    // A large sample's window holds far more rows than a matrix needs.
    int step = Math.max(1, rows.length / Math.max(20_000, 10 * width));
    int[] taken = IntStream.range(0, rows.length / step).map(i -> rows[i * step]).toArray();
    double[] weights = Kernels.gather(model.weights(), taken);
    double[] mean = Kernels.gather(statistics.mean(), lines);
    double[][] columns =
        Arrays.copyOf(
            model.rows().columns(taken, positions, mean, inverses(Kernels.gather(units, lines))),
            width + 1);
    columns[width] = new double[taken.length];
    Arrays.fill(columns[width], 1);
    double inWindow = Arrays.stream(rows).mapToDouble(row -> model.weights()[row]).sum();
    double density = inWindow / model.tailWeight() / (2 * halfWidth);
    double factor = multiplier * density / Kernels.sum(weights, weights.length);
    if (weights.length > 0) {
      discountPivots(columns, weights, i -> distances[taken[i]] > -AT_VAR * halfWidth);
      new DenseRows(columns).addCurvature(factor, weights, variables, hessian);
    }
  }

  /**
   * The optimum stops where some scenarios meet the VaR, and it tends to stop at extreme ones. Such
   * a pivot is in the window by choice and not by chance, and would make its line look pinned down.
   */
  private static void discountPivots(double[][] columns, double[] weights, IntPredicate isPivot) {
    int[] pivots = IntStream.range(0, weights.length).filter(isPivot).toArray();
    double[] full = Kernels.gather(weights, pivots);
    double[] kept = full.clone();
    Arrays.stream(pivots).forEach(row -> weights[row] = 0);
    for (double[] column : columns) {
      double others = 0;
      for (int row = 0; row < weights.length; row++) {
        others += weights[row] * column[row] * column[row];
      }
      for (int p = 0; p < pivots.length; p++) {
        double square = column[pivots[p]] * column[pivots[p]];
        kept[p] = kept[p] * square > PIVOT_SHARE * others ? PIVOT_SHARE * others / square : kept[p];
      }
    }
    for (int p = 0; p < pivots.length; p++) {
      weights[pivots[p]] = Math.max(kept[p], LEAST_KEPT * full[p]);
    }
  }

  private static double[] inverses(double[] values) {
    return Arrays.stream(values).map(value -> 1 / value).toArray();
  }

  /** Adds E[curvature(result) * row row']. */
  static void addUtility(Hessian hessian, ExactEvaluation evaluation, double[] units) {
    UtilityModel model = evaluation.model().utility();
    Sample rows = model.rows();
    double[] weights = rows.results(evaluation.exposures());
    Arrays.setAll(
        weights, row -> rows.importanceWeights()[row] * model.utility().curvature(weights[row]));
    int[] all = IntStream.range(0, rows.size()).toArray();
    int[] lines = IntStream.range(0, units.length).filter(hessian::isFree).toArray();
    if (lines.length == 0) {
      return;
    }
    double[][] columns =
        rows.columns(all, lines, new double[lines.length], inverses(Kernels.gather(units, lines)));
    double factor = 1 / evaluation.model().statistics().weight();
    new DenseRows(columns).addCurvature(factor, weights, lines, hessian);
  }
}
