package io.tailbound.ascent;

/** A matrix whose columns belong to some of the variables. */
public interface Rows {
  /** Adds a multiple of a column to the target. */
  void addColumn(int column, double factor, double[] target);

  /** Adds factors[k] times row rows[k] to the target, for k below the count. */
  void addRows(int[] rows, double[] factors, int count, double[] target);

  /** Adds factor times the sum of weight * row * row' to the Hessian. */
  void addCurvature(double factor, double[] weights, int[] variables, Hessian hessian);
}
