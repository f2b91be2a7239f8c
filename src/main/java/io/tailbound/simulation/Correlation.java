package io.tailbound.simulation;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A positive definite correlation matrix, held as its Cholesky factor. */
final class Correlation implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The least pivot of the factorisation, which is the share of a line's variance that the lines
   * before it do not explain. Below it, the matrix is refused as singular.
   */
  private static final double LEAST_OWN_VARIANCE = 1e-12;

  /** The lower triangle L of the matrix L L'. Row i has i + 1 entries. */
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

  /**
   * Multiplies independent scores by L, which gives them this correlation. Going from the last line
   * to the first lets it work in place.
   */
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
