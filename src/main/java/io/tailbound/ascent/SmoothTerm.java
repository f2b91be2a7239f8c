package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The smooth convex function constant + linear . v + the sum of weights * loss(rows . v). */
public final class SmoothTerm implements Piece {
  /** Newton's method needs only rough curvature, so smaller relative changes are ignored. */
  private static final double STALE_CURVATURE = 0.01;

  private final Hinges parts;
  private final Utility utility;
  private final double[] results;
  private final double[] along;
  private final double[] curvatures;
  private final int[] allRows;
  private double linearAlong;

  /** The parts are read as those of a sum of hinges, with the utility's loss for the hinge. */
  public SmoothTerm(Hinges parts, Utility utility) {
    this.parts = parts;
    this.utility = utility;
    int size = parts.weights().length;
    results = new double[size];
    along = new double[size];
    curvatures = new double[size];
    allRows = IntStream.range(0, size).toArray();
  }

  double value(double[] point) {
    double value = parts.constant() + parts.multiply(point, along);
    for (int row = 0; row < along.length; row++) {
      value += parts.weights()[row] * utility.loss(along[row]);
    }
    return value;
  }

  @Override
  public void restart(double[] point, double stiffness) {
    parts.multiply(point, results);
  }

  @Override
  public void addGradient(double[] gradient) {
    double[] factors = new double[results.length];
    Arrays.setAll(factors, row -> parts.weights()[row] * utility.slope(results[row]));
    double[] slope = parts.linear().clone();
    parts.rows().addRows(allRows, factors, factors.length, slope);
    for (int k = 0; k < slope.length; k++) {
      gradient[parts.variables()[k]] += slope[k];
    }
  }

  @Override
  public void addCurvature(Hessian hessian) {
    for (int row = 0; row < results.length; row++) {
      double curvature = parts.weights()[row] * utility.curvature(results[row]);
      if (Math.abs(curvature - curvatures[row]) > STALE_CURVATURE * curvature) {
        curvatures[row] = curvature;
      }
    }
    parts.rows().addCurvature(1, curvatures, parts.variables(), hessian);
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
      double slope = utility.slope(results[row] + distance * along[row]);
      derivative += parts.weights()[row] * slope * along[row];
    }
    return derivative;
  }

  @Override
  public void advance(double distance) {
    Kernels.addScaled(distance, along, results, results.length);
  }
}
