package io.tailbound.linalg;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The matrix D + U'U, for a positive diagonal D and a U with few rows. A system is solved in the
 * space of those rows, by the Sherman-Morrison-Woodbury formula:
 *
 * <pre>(D + U'U)^-1 = D^-1 - D^-1 U' (I + U D^-1 U')^-1 U D^-1</pre>
 *
 * <p>That costs the size times the square of the rank, and not the cube of the size. Li, Sun and
 * Toh (2018) use it so in a semismooth Newton method.
 */
public final class DiagonalPlusLowRank implements SymmetricMatrix {
  /** Below this size the dense form costs next to nothing, and it rounds less. */
  private static final int LEAST_SIZE = 40;

  private final double[] base;
  private final double[][] rows;
  private final double[] diagonal;

  /** Takes D, and the rows of U. */
  public DiagonalPlusLowRank(double[] base, double[][] rows) {
    this.base = base;
    this.rows = rows;
    diagonal = base.clone();
    for (double[] row : rows) {
      for (int k = 0; k < row.length; k++) {
        diagonal[k] += row[k] * row[k];
      }
    }
  }

  /** Whether this form is cheaper than the dense one. */
  public static boolean suits(int size, int rank) {
    return size >= LEAST_SIZE && rank <= size / 2;
  }

  @Override
  public int size() {
    return base.length;
  }

  @Override
  public double diagonal(int position) {
    return diagonal[position];
  }

  @Override
  public double[] times(double[] x) {
    double[] product = x.clone();
    Kernels.multiply(base, product, product.length);
    for (double[] row : rows) {
      Kernels.addScaled(Kernels.dot(row, x), row, product, product.length);
    }
    return product;
  }

  @Override
  public SymmetricMatrix part(int[] positions) {
    int count = positions.length;
    if (count == size()) {
      return this;
    }
    if (suits(count, rows.length)) {
      double[][] picked = new double[rows.length][];
      Arrays.setAll(picked, row -> Kernels.gather(rows[row], positions));
      return new DiagonalPlusLowRank(Kernels.gather(base, positions), picked);
    }
    double[] columns = new double[count * rows.length];
    double[] dense = new double[count * count];
    for (int k = 0; k < count; k++) {
      dense[k * (count + 1)] = base[positions[k]];
      for (int row = 0; row < rows.length; row++) {
        columns[k * rows.length + row] = rows[row][positions[k]];
      }
    }
    Algebra.addProduct(columns, columns, rows.length, count, dense, count);
    return new DenseSymmetric(dense, count);
  }

  @Override
  public @Nullable Factor factor(double[] added) {
    int size = size();
    int rank = rows.length;
    double[] roots = new double[size];
    Arrays.setAll(roots, k -> 1 / Math.sqrt(base[k] + added[k]));
    double[] scaled = new double[rank * size];
    double[] inner = new double[rank * rank];
    for (int row = 0; row < rank; row++) {
      inner[row * (rank + 1)] = 1;
      scale(rows[row], roots, scaled, row * size);
    }
    Algebra.addProduct(scaled, scaled, size, rank, inner, rank);
    if (!Algebra.factor(inner, rank)) {
      return null;
    }
    return side -> {
      // The formula subtracts nearly equal terms, so its residual is solved for once more.
      double[] residual = side.clone();
      solve(roots, scaled, inner, side);
      double[] reached = times(side);
      Arrays.setAll(residual, k -> residual[k] - reached[k] - added[k] * side[k]);
      solve(roots, scaled, inner, residual);
      Kernels.addScaled(1, residual, side, size);
    };
  }

  private static void scale(double[] row, double[] scales, double[] target, int at) {
    for (int k = 0; k < row.length; k++) {
      target[at + k] = row[k] * scales[k];
    }
  }

  private void solve(double[] roots, double[] scaled, double[] inner, double[] side) {
    int size = size();
    Kernels.multiply(roots, side, size);
    double[] inRows = new double[rows.length];
    Arrays.setAll(inRows, row -> Kernels.dot(scaled, row * size, side, size));
    Algebra.solve(inner, rows.length, inRows);
    for (int row = 0; row < rows.length; row++) {
      Kernels.addScaled(-inRows[row], scaled, row * size, side, size);
    }
    Kernels.multiply(roots, side, size);
  }
}
