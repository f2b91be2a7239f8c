package io.tailbound.simulation;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A positive definite correlation matrix, held as its Cholesky factor. */
final class Correlation implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A line with less of its variance left to itself is taken to be a mix of the others. */
  private static final double LEAST_OWN_VARIANCE = 1e-12;

  /** Row i has i + 1 entries. */
  private final double[][] factor;

  /**
   * Takes a symmetric matrix with ones on its diagonal.
   *
   * @throws org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException if it is not
   *     positive definite
   */
  Correlation(double[][] matrix) {
    RealMatrix lower =
        new CholeskyDecomposition(MatrixUtils.createRealMatrix(matrix), 0, LEAST_OWN_VARIANCE)
            .getL();
    factor = new double[matrix.length][];
    Arrays.setAll(factor, i -> Arrays.copyOf(lower.getRow(i), i + 1));
  }

  double between(int i, int j) {
    double sum = 0;
    for (int k = 0; k <= Math.min(i, j); k++) {
      sum += factor[i][k] * factor[j][k];
    }
    return sum;
  }

  /** Turns columns of independent scores into correlated ones, in place. */
  void impose(double[][] scores) {
    for (int i = factor.length - 1; i > 0; i--) {
      double[] target = scores[i];
      double own = factor[i][i];
      for (int row = 0; row < target.length; row++) {
        target[row] *= own;
      }
      for (int k = 0; k < i; k++) {
        double[] source = scores[k];
        double share = factor[i][k];
        for (int row = 0; row < target.length; row++) {
          target[row] += share * source[row];
        }
      }
    }
  }
}
