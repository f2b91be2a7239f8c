package io.tailbound.linalg;

import org.jspecify.annotations.Nullable;

/** A symmetric matrix, held as the upper triangle of a column-major array. */
public record DenseSymmetric(double[] values, int size) implements SymmetricMatrix {
  @Override
  public double diagonal(int position) {
    return values[position * (size + 1)];
  }

  @Override
  public double[] times(double[] x) {
    double[] product = new double[size];
    for (int column = 0; column < size; column++) {
      product[column] += Kernels.dot(values, column * size, x, column + 1);
      Kernels.addScaled(x[column], values, column * size, product, column);
    }
    return product;
  }

  @Override
  public SymmetricMatrix part(int[] positions) {
    int count = positions.length;
    if (count == size) {
      return this;
    }
    double[] part = new double[count * count];
    for (int column = 0; column < count; column++) {
      for (int row = 0; row <= column; row++) {
        part[column * count + row] = values[positions[column] * size + positions[row]];
      }
    }
    return new DenseSymmetric(part, count);
  }

  @Override
  public @Nullable Factor factor(double[] added) {
    double[] factor = values.clone();
    for (int position = 0; position < size; position++) {
      factor[position * (size + 1)] += added[position];
    }
    return Algebra.factor(factor, size) ? side -> Algebra.solve(factor, size, side) : null;
  }
}
