package io.tailbound.branching;

import io.tailbound.linalg.Kernels;
import io.tailbound.simplex.DualSimplex;
import io.tailbound.simplex.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * A linear program over a mix's segments and one more column, for the cost of the capital. It takes
 * rows in the problem's own units, and scales them for the simplex.
 */
final class Program {
  /** A cut that this many solves in a row have left slack is dropped. It can be found again. */
  private static final int MOST_IDLE = 20;

  /** The simplex meets a row to this share of the tolerance that the certificate allows. */
  private static final double PRECISION = 0.1;

  private static final double LEAST_TOLERANCE = 1e-13;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Segments segments;
  private final DualSimplex simplex;
  private final double[] costs;
  private final double constant;
  private final double unit;
  private final List<Cut> cuts = new ArrayList<>();

  /**
   * A row that may be dropped.
   *
   * @param scale what its coefficients were divided by
   * @param holds false once it no longer follows from the rules
   */
  record Cut(Row row, double scale, BooleanSupplier holds) {}

  /**
   * Poses a program with no rows.
   *
   * @param costs of each segment, and a spare last entry
   * @param capitalUnit the typical size of the cost of capital; 0 if there is none
   */
  Program(Segments segments, double[] costs, double constant, double capitalUnit, Effort effort) {
    this.segments = segments;
    this.constant = constant;
    this.costs = costs;
    double largest = Math.max(largest(costs), capitalUnit);
    unit = largest > 0 ? largest : 1;
    Arrays.setAll(costs, column -> costs[column] / unit);
    costs[capital()] = 1;
    simplex = new DualSimplex(costs, effort::spend);
  }

  private static double largest(double[] values) {
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  DualSimplex simplex() {
    return simplex;
  }

  /** The column of the cost of capital, which is in the objective's unit. */
  int capital() {
    return segments.count();
  }

  double unit() {
    return unit;
  }

  /** A value of the simplex's objective, in the problem's units. */
  double objective(double scaled) {
    return constant + unit * scaled;
  }

  /** What a column adds to the simplex's objective. */
  double cost(int column) {
    return costs[column];
  }

  /** Adds a row for good. */
  Cut hold(double[] coefficients, double min, double max, double tolerance) {
    double largest = largest(coefficients);
    double scale = largest > 0 ? largest : Math.max(tolerance, Double.MIN_NORMAL) * 1e9;
    Kernels.affine(0, 1 / scale, coefficients, coefficients, coefficients.length);
    double allowed = Math.max(LEAST_TOLERANCE, PRECISION * tolerance / scale);
    Row row = new Row(coefficients, min / scale, max / scale, allowed);
    simplex.add(row);
    return new Cut(row, scale, () -> true);
  }

  /** Adds the cut slopes . exposures - share * the cost of capital &le; max. */
  Cut cut(double[] slopes, double share, double max, double tolerance, BooleanSupplier holds) {
    double[] coefficients = segments.coefficients(slopes);
    coefficients[capital()] = -share * unit;
    double atOrigin = Kernels.dot(slopes, segments.origins());
    Cut held = hold(coefficients, -NONE, max - atOrigin, tolerance);
    Cut cut = new Cut(held.row, held.scale, holds);
    cuts.add(cut);
    return cut;
  }

  /** The fall in the objective per unit of a cut's max. */
  double price(Cut cut) {
    return -simplex.multiplier(cut.row) * unit / cut.scale;
  }

  /** The cuts that the last solve rests on. */
  List<Cut> binding() {
    return cuts.stream().filter(cut -> cut.row.idle() == 0 && price(cut) > 0).toList();
  }

  /** Drops the cuts that no longer hold, and those that have long been slack. */
  void tidy() {
    cuts.removeIf(
        cut -> {
          boolean holds = cut.holds.getAsBoolean();
          if (!holds) {
            simplex.setSides(cut.row, -NONE, NONE);
          }
          return (!holds || cut.row.idle() > MOST_IDLE) && simplex.remove(cut.row);
        });
  }
}
