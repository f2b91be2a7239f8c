package io.tailbound.linalg;

import org.jspecify.annotations.Nullable;

/** A symmetric matrix, with what Newton's method asks of it. */
public interface SymmetricMatrix {
  /** A factorised matrix. */
  interface Factor {
    /** Replaces the right side of a linear system by its solution. */
    void solve(double[] side);
  }

  int size();

  double diagonal(int position);

  double[] times(double[] x);

  /** The rows and columns at these ascending positions. */
  SymmetricMatrix part(int[] positions);

  /** Factorises the matrix with these added to its diagonal. Null unless positive definite. */
  @Nullable Factor factor(double[] added);
}
