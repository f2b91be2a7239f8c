package io.tailbound.ascent;

/** The identity matrix: row k picks variable k. With no rows, it is a plain linear term's. */
public record UnitRows(int size) implements Rows {
  @Override
  public void addColumn(int column, double factor, double[] target) {
    if (column < size) {
      target[column] += factor;
    }
  }

  @Override
  public void addRows(int[] rows, double[] factors, int count, double[] target) {
    for (int k = 0; k < count; k++) {
      target[rows[k]] += factors[k];
    }
  }

  @Override
  public void addCurvature(double factor, double[] weights, int[] variables, Hessian hessian) {
    for (int row = 0; row < size; row++) {
      hessian.addDiagonal(variables[row], factor * weights[row]);
    }
  }
}
