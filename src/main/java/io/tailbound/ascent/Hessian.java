package io.tailbound.ascent;

import io.tailbound.linalg.DenseSymmetric;
import io.tailbound.linalg.DiagonalPlusLowRank;
import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.SymmetricMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Collects a symmetric matrix over the variables that are free to move. If it is a diagonal plus
 * few outer products, as when few rows are on their kinks, those are kept apart and not summed.
 */
public final class Hessian {
  private final int[] positions;
  private final int size;
  private final boolean lowRank;
  private final double[] diagonal;
  private final List<double[]> outers = new ArrayList<>();

  /** The upper triangle of the sum of the outer products; empty if they are kept apart. */
  private final double[] values;

  /** A dense matrix. The free variables must ascend. */
  public Hessian(int variables, int[] free) {
    this(variables, free, Integer.MAX_VALUE);
  }

  /** A matrix with a positive diagonal, that will be given no more outer products than the rank. */
  Hessian(int variables, int[] free, int rank) {
    size = free.length;
    lowRank = DiagonalPlusLowRank.suits(size, rank);
    diagonal = new double[size];
    values = new double[lowRank ? 0 : Math.multiplyExact(size, size)];
    positions = Kernels.positions(free, variables);
  }

  public boolean isFree(int variable) {
    return positions[variable] >= 0;
  }

  /** Whether it takes only outer products, and no whole matrix. */
  boolean isLowRank() {
    return lowRank;
  }

  void addDiagonal(int variable, double value) {
    if (isFree(variable)) {
      diagonal[positions[variable]] += value;
    }
  }

  /**
   * Adds factor * vector * vector', for a factor of at least 0 and a vector over these variables.
   */
  public void addOuter(double factor, int[] variables, double[] vector) {
    double[] dense = new double[size];
    for (int k = 0; k < variables.length; k++) {
      if (isFree(variables[k])) {
        dense[positions[variables[k]]] = vector[k];
      }
    }
    if (lowRank) {
      Kernels.affine(0, Math.sqrt(factor), dense, dense, size);
      outers.add(dense);
      return;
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

  /** The matrix so far. If it is dense, it changes with what is added later. */
  SymmetricMatrix matrix() {
    return lowRank ? new DiagonalPlusLowRank(diagonal, outers.toArray(double[][]::new)) : dense();
  }

  /** The same, for a matrix that was made dense. */
  public DenseSymmetric dense() {
    for (int position = 0; position < size; position++) {
      values[position * (size + 1)] += diagonal[position];
      diagonal[position] = 0;
    }
    return new DenseSymmetric(values, size);
  }
}
