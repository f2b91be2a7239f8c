package io.tailbound.linalg;

import dev.ludovic.netlib.blas.BLAS;
import java.util.Arrays;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import org.netlib.lapack.Dpotrf;
import org.netlib.util.intW;

/**
 * Dense algebra through the BLAS and LAPACK of Spark MLlib. Matrices are column-major, and only the
 * upper triangle of a symmetric one is used.
 */
public final class Algebra {
  /** Up to this size, a matrix is left to {@link SmallAlgebra}. */
  private static final int SMALL = 320;

  private static final long PARALLEL = 20_000_000;
  private static final int PANEL = 96;
  private static final int STRIP = 24;

  private Algebra() {}

  /** Loaded on first use, as the search for a native library takes longer than a small solve. */
  private static final class Tuned {
    /** Having no native library is normal, and no cause for a warning. */
    private static final Logger LOG = Logger.getLogger("dev.ludovic.netlib");

    private static final BLAS INSTANCE = load();

    private static BLAS load() {
      LOG.setLevel(Level.SEVERE);
      loadVectorApi();
      return org.apache.spark.ml.linalg.BLAS$.MODULE$.nativeBLAS();
    }

    /**
     * Spark's BLAS is faster with the Vector API. Adding that module by a JVM flag prints a warning
     * that cannot be turned off, so the launcher instead allows it to be loaded here.
     */
    private static void loadVectorApi() {
      try {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, "jdk.incubator.vector");
      } catch (ReflectiveOperationException | LinkageError ignored) {
        // The BLAS then uses plain loops, and gives the same answers.
      }
    }
  }

  /** A part of a matrix: where it starts, and how far apart its columns lie. */
  private record Block(double[] values, int start, int stride) {
    int column(int column) {
      return start + column * stride;
    }
  }

  /** Adds left' * right, both of them depth by size, to the symmetric target. */
  public static void addProduct(
      double[] left, double[] right, int depth, int size, double[] target, int stride) {
    if (size <= SMALL) {
      SmallAlgebra.addProduct(left, right, depth, size, target, stride);
      return;
    }
    addProduct(
        1,
        new Block(left, 0, depth),
        new Block(right, 0, depth),
        depth,
        size,
        new Block(target, 0, stride));
  }

  private static void addProduct(
      double factor, Block left, Block right, int depth, int size, Block target) {
    long work = (long) size * size * depth;
    if (work == 0) {
      return;
    }
    IntStream panels = IntStream.range(0, (size + PANEL - 1) / PANEL);
    (work < PARALLEL ? panels : panels.parallel())
        .forEach(
            panel -> {
              int from = panel * PANEL;
              int to = Math.min(size, from + PANEL);
              Tuned.INSTANCE.dgemm(
                  "T",
                  "N",
                  to,
                  to - from,
                  depth,
                  factor,
                  left.values,
                  left.start,
                  left.stride,
                  right.values,
                  right.column(from),
                  right.stride,
                  1,
                  target.values,
                  target.column(from),
                  target.stride);
            });
  }

  /** Replaces a symmetric matrix by its Cholesky factor. False if it is not positive definite. */
  public static boolean factor(double[] matrix, int size) {
    if (size <= SMALL) {
      return SmallAlgebra.factor(matrix, size);
    }
    // The BLAS insists on room for a block's whole last column, even below its last row.
    double[] padded = Arrays.copyOf(matrix, size * size + size);
    boolean definite = factorByPanels(padded, size);
    System.arraycopy(padded, 0, matrix, 0, size * size);
    return definite;
  }

  private static boolean factorByPanels(double[] matrix, int size) {
    // The bundled LAPACK calls only the reference BLAS, so the bulk is done here, panel by panel.
    for (int from = 0; from < size; from += PANEL) {
      int to = Math.min(size, from + PANEL);
      if (!factorPanel(matrix, size, from, to)) {
        return false;
      }
      Block beside = new Block(matrix, to * size + from, size);
      addProduct(-1, beside, beside, to - from, size - to, new Block(matrix, to * size + to, size));
    }
    return true;
  }

  /** Finishes these rows of the factor in strips, as the BLAS solves slower than it multiplies. */
  private static boolean factorPanel(double[] matrix, int size, int from, int to) {
    intW status = new intW(0);
    for (int row = from; row < to; row += STRIP) {
      int width = Math.min(STRIP, to - row);
      int corner = row * size + row;
      int above = row * size + from;
      int rest = size - row - width;
      if (row > from) {
        Tuned.INSTANCE.dgemm(
            "T",
            "N",
            width,
            size - row,
            row - from,
            -1,
            matrix,
            above,
            size,
            matrix,
            above,
            size,
            1,
            matrix,
            corner,
            size);
      }
      Dpotrf.dpotrf("U", width, matrix, corner, size, status);
      if (status.val != 0) {
        return false;
      }
      if (rest > 0) {
        Tuned.INSTANCE.dtrsm(
            "L",
            "U",
            "T",
            "N",
            width,
            rest,
            1,
            matrix,
            corner,
            size,
            matrix,
            corner + width * size,
            size);
      }
    }
    return true;
  }

  /** Solves with a Cholesky factor, in place. */
  public static void solve(double[] factor, int size, double[] side) {
    SmallAlgebra.solve(factor, size, side);
  }
}
