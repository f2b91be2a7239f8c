package io.tailbound.result;

import io.tailbound.ascent.DenseRows;
import io.tailbound.ascent.Hessian;
import io.tailbound.scan.Kernels;
import io.tailbound.scan.Sample;
import io.tailbound.scan.Selection;
import io.tailbound.scan.TailSpec;
import io.tailbound.scan.Totals;
import io.tailbound.solver.Measure;
import io.tailbound.solver.TailRows;
import io.tailbound.solver.UtilityModel;
import java.util.Arrays;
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

  private Curvature() {}

  /**
   * Adds multiplier / (1 - alpha) * density * E[row row' | loss = VaR].
   *
   * @param scenarios the size of an equally weighted table that is as dense in the tail
   */
  static void addTail(
      Hessian hessian,
      Measure measure,
      int tail,
      double multiplier,
      double[] units,
      double scenarios) {
    TailSpec spec = measure.goal().tails().get(tail);
    Totals totals = measure.survey().totals();
    TailRows model = measure.survey().tail(tail).estimate();
    double[] distances = model.losses(Kernels.gather(measure.exposures(), spec.lines()));
    double valueAtRisk = measure.tail(tail).valueAtRisk();
    Arrays.setAll(distances, row -> -Math.abs(distances[row] - valueAtRisk));
    double thinner = Math.min(spec.alpha(), 1 - spec.alpha());
    double window = thinner * Math.min(1, WINDOW * Math.pow(thinner * scenarios, -0.2));
    double halfWidth =
        -Selection.withWeightAbove(distances, model.weights(), window * totals.weight());
    if (halfWidth <= 0) {
      return;
    }
    int width = spec.lines().length;
    int[] variables = Arrays.copyOf(spec.lines(), width + 1);
    variables[width] = units.length + tail;
    int[] rows =
        IntStream.range(0, distances.length).filter(row -> distances[row] > -halfWidth).toArray();
    // A large sample's window holds far more rows than a matrix needs.
    int step = Math.max(1, rows.length / Math.max(20_000, 10 * width));
    double[][] columns = new double[width + 1][rows.length / step];
    double[] weights = new double[rows.length / step];
    for (int i = 0; i < weights.length; i++) {
      int row = rows[i * step];
      weights[i] = model.weights()[row];
      for (int k = 0; k < width; k++) {
        int line = spec.lines()[k];
        columns[k][i] =
            (model.rows().values()[row * width + k] - totals.mean()[line]) / units[line];
      }
      columns[width][i] = 1;
    }
    double inWindow = Arrays.stream(rows).mapToDouble(row -> model.weights()[row]).sum();
    double density = inWindow / model.tailWeight() / (2 * halfWidth);
    double factor = multiplier * density / Kernels.sum(weights, weights.length);
    if (weights.length > 0) {
      new DenseRows(columns).addCurvature(factor, weights, variables, hessian);
    }
  }

  static void addUtility(Hessian hessian, Measure measure, double[] units) {
    UtilityModel model = measure.survey().utility();
    Sample rows = model.rows();
    double[] weights = rows.results(measure.exposures());
    Arrays.setAll(weights, row -> rows.weights()[row] * model.utility().curvature(weights[row]));
    double[][] columns = new double[units.length][rows.size()];
    for (int line = 0; line < units.length; line++) {
      for (int row = 0; row < rows.size(); row++) {
        columns[line][row] = rows.values()[row * units.length + line] / units[line];
      }
    }
    double factor = 1 / measure.survey().totals().weight();
    new DenseRows(columns).addCurvature(factor, weights, measure.goal().allLines(), hessian);
  }
}
