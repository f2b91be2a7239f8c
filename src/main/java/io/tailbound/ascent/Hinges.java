package io.tailbound.ascent;

import java.util.Arrays;

/**
 * The convex function constant + linear . v + the sum of weights * max(rows . v + offsets, 0).
 *
 * @param variables those that the linear part and the rows' columns belong to, ascending
 * @param groups empty, or a number for each row. Neighbours with the same number have one weight,
 *     and only the largest of them counts
 */
public record Hinges(
    int[] variables,
    double constant,
    double[] linear,
    Rows rows,
    double[] offsets,
    double[] weights,
    int[] groups) {

  /** Hinges that each count by themselves. */
  public Hinges(
      int[] variables,
      double constant,
      double[] linear,
      Rows rows,
      double[] offsets,
      double[] weights) {
    this(variables, constant, linear, rows, offsets, weights, new int[0]);
  }

  public static Hinges linear(int[] variables, double constant, double[] coefficients) {
    return new Hinges(
        variables, constant, coefficients, new UnitRows(0), new double[0], new double[0]);
  }

  /** Sets the target to each row times the vector, and returns the linear part times it. */
  double multiply(double[] vector, double[] target) {
    Arrays.fill(target, 0);
    double product = 0;
    for (int k = 0; k < variables.length; k++) {
      double component = vector[variables[k]];
      if (component != 0) {
        product += linear[k] * component;
        rows.addColumn(k, component, target);
      }
    }
    return product;
  }
}
