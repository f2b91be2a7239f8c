package io.tailbound.linalg;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The inner loops. Those that write an array are in the plain form that the JIT vectorises. It may
 * not reorder a floating-point sum, so sums keep four running totals instead.
 */
public final class Kernels {
  private Kernels() {}

  /** Adds factor * x to the target. */
  public static void addScaled(double factor, double[] x, double[] target, int size) {
    for (int i = 0; i < size; i++) {
      target[i] += factor * x[i];
    }
  }

  /** The same, with x read from an offset. */
  public static void addScaled(double factor, double[] x, int offset, double[] target, int size) {
    for (int i = 0; i < size; i++) {
      target[i] += factor * x[offset + i];
    }
  }

  /** Sets the target to offset + factor * x. */
  public static void affine(double offset, double factor, double[] x, double[] target, int size) {
    for (int i = 0; i < size; i++) {
      target[i] = offset + factor * x[i];
    }
  }

  public static void multiply(double[] x, double[] target, int size) {
    for (int i = 0; i < size; i++) {
      target[i] *= x[i];
    }
  }

  /** Turns each value into (value - centre) * scale. */
  public static void scores(double[] x, double centre, double scale) {
    for (int i = 0; i < x.length; i++) {
      x[i] = (x[i] - centre) * scale;
    }
  }

  /** Sets squares to ((x - centre) * scale)^2, and adds them to the totals. */
  public static void squareScores(
      double[] x, double centre, double scale, double[] squares, double[] totals, int size) {
    for (int i = 0; i < size; i++) {
      double score = (x[i] - centre) * scale;
      squares[i] = score * score;
      totals[i] += score * score;
    }
  }

  public static double sum(double[] x, int size) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < size - 3; i += 4) {
      a += x[i];
      b += x[i + 1];
      c += x[i + 2];
      d += x[i + 3];
    }
    for (; i < size; i++) {
      a += x[i];
    }
    return (a + b) + (c + d);
  }

  /** Null weights are all 1. */
  public static double weightedSum(double[] x, double @Nullable [] weights, int size) {
    return weights == null ? sum(x, size) : dot(x, 0, weights, size);
  }

  public static double dot(double[] x, double[] y) {
    return dot(x, 0, y, y.length);
  }

  /** The inner product of x, read from an offset, and y. */
  public static double dot(double[] x, int offset, double[] y, int size) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < size - 3; i += 4) {
      a += x[offset + i] * y[i];
      b += x[offset + i + 1] * y[i + 1];
      c += x[offset + i + 2] * y[i + 2];
      d += x[offset + i + 3] * y[i + 3];
    }
    for (; i < size; i++) {
      a += x[offset + i] * y[i];
    }
    return (a + b) + (c + d);
  }

  /** The sum of factors[k] * x[positions[k]]. */
  public static double gatherDot(double[] x, int[] positions, double[] factors, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += factors[k] * x[positions[k]];
    }
    return sum;
  }

  /**
   * The inner product of x and a sparse vector, whose cells lie from one position up to another.
   */
  public static double sparseDot(int[] positions, double[] values, int from, int to, double[] x) {
    double a = 0;
    double b = 0;
    int i = from;
    for (; i < to - 1; i += 2) {
      a += values[i] * x[positions[i]];
      b += values[i + 1] * x[positions[i + 1]];
    }
    return i < to ? a + b + values[i] * x[positions[i]] : a + b;
  }

  /** Adds a multiple of a sparse vector to the target. */
  public static void addSparse(
      double factor, int[] positions, double[] values, int from, int to, double[] target) {
    for (int i = from; i < to; i++) {
      target[positions[i]] += factor * values[i];
    }
  }

  public static double[] gather(double[] x, int[] positions) {
    double[] picked = new double[positions.length];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = x[positions[k]];
    }
    return picked;
  }

  public static int[] gather(int[] x, int[] positions) {
    int[] picked = new int[positions.length];
    for (int k = 0; k < picked.length; k++) {
      picked[k] = x[positions[k]];
    }
    return picked;
  }

  /** The point that lies this share of the way from one to another. */
  public static double[] between(double[] from, double[] to, double share) {
    double[] between = new double[from.length];
    for (int k = 0; k < between.length; k++) {
      between[k] = from[k] + share * (to[k] - from[k]);
    }
    return between;
  }

  /** The numbers below a bound that pass a test. In a hot loop it compiles sooner than a stream. */
  public static int[] where(int bound, IntPredicate test) {
    int[] passed = new int[bound];
    int count = 0;
    for (int k = 0; k < bound; k++) {
      if (test.test(k)) {
        passed[count++] = k;
      }
    }
    return Arrays.copyOf(passed, count);
  }

  /** For each number below the bound, its position among those chosen, or -1. */
  public static int[] positions(int[] chosen, int bound) {
    int[] positions = new int[bound];
    Arrays.fill(positions, -1);
    for (int k = 0; k < chosen.length; k++) {
      positions[chosen[k]] = k;
    }
    return positions;
  }

  /** Folds a value into a hash. Zero and negative zero hash alike. */
  public static long hash(long hash, double value) {
    long mixed = (hash ^ Double.doubleToRawLongBits(value + 0.0)) * 0x9E3779B97F4A7C15L;
    mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
    return mixed ^ (mixed >>> 32);
  }
}
