package io.tailbound.linalg;

/**
 * Plain loops for the matrices of an ordinary solve. The BLAS is faster on large ones, but takes
 * longer to load and compile than such a solve takes in all. Matrices are as in {@link Algebra}.
 */
final class SmallAlgebra {
  private SmallAlgebra() {}

  /** Adds left' * right, both of them depth by size, to the upper triangle of the target. */
  static void addProduct(
      double[] left, double[] right, int depth, int size, double[] target, int stride) {
    double[] sums = new double[4];
    for (int column = 0; column < size; column += 4) {
      int count = Math.min(4, size - column);
      for (int row = 0; row < column + count; row++) {
        fourDots(left, row * depth, right, column * depth, depth, count, depth, sums);
        for (int k = Math.max(0, row - column); k < count; k++) {
          target[(column + k) * stride + row] += sums[k];
        }
      }
    }
  }

  /** Replaces a matrix by its Cholesky factor. False if it is not positive definite. */
  static boolean factor(double[] matrix, int size) {
    double[] sums = new double[4];
    for (int column = 0; column < size; column += 4) {
      int count = Math.min(4, size - column);
      for (int row = 0; row < column + count; row++) {
        fourDots(matrix, row * size, matrix, column * size, size, count, row, sums);
        if (!finishRow(matrix, size, row, column, count, sums)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Sets a row of the factor in a few columns, given its inner products with them so far. */
  private static boolean finishRow(
      double[] matrix, int size, int row, int column, int count, double[] sums) {
    int corner = row * (size + 1);
    for (int k = Math.max(0, row - column); k < count; k++) {
      int at = (column + k) * size + row;
      double rest = matrix[at] - sums[k];
      if (at == corner && !(rest > 0)) {
        return false;
      }
      matrix[at] = at == corner ? Math.sqrt(rest) : rest / matrix[corner];
    }
    return true;
  }

  /**
   * The inner products of one vector with up to four others, which lie a stride apart. Four sums at
   * once share each load, and keep the processor's adders busy.
   */
  private static void fourDots(
      double[] x,
      int from,
      double[] y,
      int first,
      int stride,
      int count,
      int length,
      double[] sums) {
    int second = first + Math.min(1, count - 1) * stride;
    int third = first + Math.min(2, count - 1) * stride;
    int fourth = first + (count - 1) * stride;
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0; i < length; i++) {
      double value = x[from + i];
      a += value * y[first + i];
      b += value * y[second + i];
      c += value * y[third + i];
      d += value * y[fourth + i];
    }
    sums[0] = a;
    sums[1] = b;
    sums[2] = c;
    sums[3] = d;
  }

  /** Solves U'U x = side in place, for a Cholesky factor U. */
  static void solve(double[] factor, int size, double[] side) {
    for (int k = 0; k < size; k++) {
      side[k] = (side[k] - Kernels.dot(factor, k * size, side, k)) / factor[k * (size + 1)];
    }
    for (int k = size - 1; k >= 0; k--) {
      side[k] /= factor[k * (size + 1)];
      Kernels.addScaled(-side[k], factor, k * size, side, k);
    }
  }
}
