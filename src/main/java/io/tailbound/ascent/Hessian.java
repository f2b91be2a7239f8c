package io.tailbound.ascent;

import io.tailbound.linalg.Algebra;
import java.util.Arrays;

/** The upper triangle of a symmetric matrix over the variables that are free to move. */
public final class Hessian {
  private final int[] positions;
  private final int size;
  private final double[] values;

  /** The free variables must ascend. */
  public Hessian(int variables, int[] free) {
    size = free.length;
    values = new double[size * size];
    positions = new int[variables];
    Arrays.fill(positions, -1);
    for (int position = 0; position < size; position++) {
      positions[free[position]] = position;
    }
  }

  boolean isFree(int variable) {
    return positions[variable] >= 0;
  }

  public double diagonal(int variable) {
    return values[positions[variable] * (size + 1)];
  }

  void addDiagonal(int variable, double value) {
    if (isFree(variable)) {
      values[positions[variable] * (size + 1)] += value;
    }
  }

  /** Adds factor * vector * vector', for a vector over these ascending variables. */
  public void addOuter(double factor, int[] variables, double[] vector) {
    double[] dense = new double[size];
    for (int k = 0; k < variables.length; k++) {
      if (isFree(variables[k])) {
        dense[positions[variables[k]]] = vector[k];
      }
    }
    for (int column = 0; column < size; column++) {
      double scale = factor * dense[column];
      for (int row = 0; scale != 0 && row <= column; row++) {
        values[column * size + row] += scale * dense[row];
      }
    }
  }

  /** Adds a multiple of a symmetric matrix over these variables, which may be in any order. */
  void addMatrix(double factor, int[] variables, double[] matrix, int stride) {
    int[] at = Arrays.stream(variables).map(variable -> positions[variable]).toArray();
    for (int column = 0; column < at.length; column++) {
      for (int row = 0; at[column] >= 0 && row <= column; row++) {
        if (at[row] >= 0) {
          int cell = Math.max(at[row], at[column]) * size + Math.min(at[row], at[column]);
          values[cell] += factor * matrix[column * stride + row];
        }
      }
    }
  }

  /** A copy of the part over some of the free variables, with its diagonal scaled. */
  public double[] part(int[] variables, double diagonalScale) {
    int count = variables.length;
    double[] part =
        Algebra.part(
            values, size, Arrays.stream(variables).map(variable -> positions[variable]).toArray());
    for (int column = 0; column < count; column++) {
      part[column * (count + 1)] *= diagonalScale;
    }
    return part;
  }
}
