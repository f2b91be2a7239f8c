package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The smooth convex function linear . v + the sum of weights * f(rows . v + offsets). It has no
 * sides, and its multiplier is 1. Its tangent is exact at the point, so it adds nothing to the
 * duality gap. Its cost is therefore left out of the ascent's value, which it might dwarf.
 */
public final class SmoothTerm implements Term {
  /** Newton's method needs only rough curvature, so smaller relative changes are ignored. */
  private static final double STALE_CURVATURE = 0.01;

  private final Hinges parts;
  private final SmoothFunction function;
  private final double[] results;
  private final double[] along;
  private final double[] curvatures;
  private final int[] allRows;
  private double linearAlong;

  /** The parts are read as those of a sum of hinges, with f in place of the hinge. */
  public SmoothTerm(Hinges parts, SmoothFunction function) {
    this.parts = parts;
    this.function = function;
    int size = parts.weights().length;
    results = new double[size];
    along = new double[size];
    curvatures = new double[size];
    allRows = IntStream.range(0, size).toArray();
  }

  /** The argument of f in each row, at which the last gradient was taken. */
  public double[] arguments() {
    return results.clone();
  }

  @Override
  public void update(double[] point) {}

  @Override
  public double multiplier() {
    return 1;
  }

  @Override
  public double sideMultiplier() {
    return 0;
  }

  @Override
  public double cost() {
    return 0;
  }

  @Override
  public double lagrangian() {
    return 0;
  }

  @Override
  public double breach() {
    return 0;
  }

  @Override
  public void restart(double[] point, double penalty) {
    parts.multiply(point, results);
    Kernels.addScaled(1, parts.offsets(), results, results.length);
  }

  @Override
  public void addGradient(double[] gradient) {
    double[] factors = new double[results.length];
    Arrays.setAll(factors, row -> parts.weights()[row] * function.slope(results[row]));
    double[] slope = parts.linear().clone();
    parts.rows().addRows(allRows, factors, factors.length, slope);
    for (int k = 0; k < slope.length; k++) {
      gradient[parts.variables()[k]] += slope[k];
    }
  }

  @Override
  public void addCurvature(Hessian hessian) {
    for (int row = 0; row < results.length; row++) {
      double curvature = parts.weights()[row] * function.curvature(results[row]);
      if (Math.abs(curvature - curvatures[row]) > STALE_CURVATURE * curvature) {
        curvatures[row] = curvature;
      }
    }
    parts.rows().addCurvature(1, curvatures, parts.variables(), hessian);
  }

  @Override
  public int rank() {
    return results.length;
  }

  @Override
  public void aim(double[] direction) {
    linearAlong = parts.multiply(direction, along);
  }

  @Override
  public void drop(int variable, double component) {
    int k = Arrays.binarySearch(parts.variables(), variable);
    if (k >= 0) {
      linearAlong -= parts.linear()[k] * component;
      parts.rows().addColumn(k, -component, along);
    }
  }

  @Override
  public double derivative(double distance) {
    double derivative = linearAlong;
    for (int row = 0; row < results.length; row++) {
      double slope = function.slope(results[row] + distance * along[row]);
      derivative += parts.weights()[row] * slope * along[row];
    }
    return derivative;
  }

  @Override
  public void advance(double distance) {
    Kernels.addScaled(distance, along, results, results.length);
  }
}
