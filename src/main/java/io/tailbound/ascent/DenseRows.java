package io.tailbound.ascent;

import io.tailbound.linalg.Algebra;
import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Scenarios, column by column. Few of their weights change from one Newton step to the next, so
 * their Gram matrix is updated, not rebuilt, and only over columns that have been free.
 */
public final class DenseRows implements Rows {
  /** Rows are packed for the BLAS so many at a time. */
  private static final int CHUNK = 256;

  /** Updates add and take away, so rounding builds up until the next rebuild. */
  private static final int MAX_UPDATES = 100;

  private final double[][] columns;
  private final int size;
  private final double[] gramWeights;
  private int[] gramColumns = new int[0];
  private double[] gram = new double[0];
  private int updates;

  public DenseRows(double[][] columns) {
    this.columns = columns;
    size = columns[0].length;
    gramWeights = new double[size];
  }

  @Override
  public void addColumn(int column, double factor, double[] target) {
    Kernels.addScaled(factor, columns[column], target, size);
  }

  @Override
  public void addRows(int[] rows, double[] factors, int count, double[] target) {
    for (int column = 0; column < columns.length; column++) {
      target[column] += Kernels.gatherDot(columns[column], rows, factors, count);
    }
  }

  @Override
  public void addCurvature(double factor, double[] weights, int[] variables, Hessian hessian) {
    int[] free = Kernels.where(columns.length, k -> hessian.isFree(variables[k]));
    if (hessian.isLowRank()) {
      addOuters(factor, weights, free, Kernels.gather(variables, free), hessian);
    } else {
      updateGram(weights, free);
      hessian.addMatrix(factor, Kernels.gather(variables, gramColumns), gram, gramColumns.length);
    }
  }

  private void addOuters(
      double factor, double[] weights, int[] free, int[] owners, Hessian hessian) {
    double[] values = new double[free.length];
    for (int row : Kernels.where(size, row -> weights[row] != 0)) {
      for (int k = 0; k < free.length; k++) {
        values[k] = columns[free[k]][row];
      }
      hessian.addOuter(factor * weights[row], owners, values);
    }
  }

  private void updateGram(double[] weights, int[] free) {
    int[] known = Kernels.positions(gramColumns, columns.length);
    int[] added = Kernels.gather(free, Kernels.where(free.length, k -> known[free[k]] < 0));
    int changed = 0;
    int weighted = 0;
    for (int row = 0; row < size; row++) {
      changed += weights[row] != gramWeights[row] ? 1 : 0;
      weighted += weights[row] != 0 ? 1 : 0;
    }
    if (changed >= weighted
        || added.length > free.length / 8
        || gramColumns.length > free.length * 5 / 4
        || ++updates > MAX_UPDATES) {
      gramColumns = free;
      gram = new double[free.length * free.length];
      Arrays.fill(gramWeights, 0);
      updates = 0;
      reweigh(weights);
    } else {
      reweigh(weights);
      extend(added);
    }
  }

  private void reweigh(double[] weights) {
    int[] rows = Kernels.where(size, row -> weights[row] != gramWeights[row]);
    int width = gramColumns.length;
    double[] plain = new double[Math.min(CHUNK, rows.length) * width];
    double[] scaled = new double[plain.length];
    for (int from = 0; from < rows.length; from += CHUNK) {
      int depth = Math.min(CHUNK, rows.length - from);
      int[] chunk = Arrays.copyOfRange(rows, from, from + depth);
      double[] changes = Kernels.gather(weights, chunk);
      Kernels.addScaled(-1, Kernels.gather(gramWeights, chunk), changes, depth);
      for (int k = 0; k < width; k++) {
        pack(columns[gramColumns[k]], chunk, changes, plain, scaled, k * depth);
      }
      Algebra.addProduct(plain, scaled, depth, width, gram, width);
    }
    System.arraycopy(weights, 0, gramWeights, 0, size);
  }

  private static void pack(
      double[] column, int[] rows, double[] factors, double[] plain, double[] scaled, int at) {
    for (int i = 0; i < rows.length; i++) {
      plain[at + i] = column[rows[i]];
      scaled[at + i] = column[rows[i]] * factors[i];
    }
  }

  private void extend(int[] added) {
    if (added.length == 0) {
      return;
    }
    int before = gramColumns.length;
    int width = before + added.length;
    gramColumns = IntStream.concat(Arrays.stream(gramColumns), Arrays.stream(added)).toArray();
    double[] wider = new double[width * width];
    for (int k = 0; k < before; k++) {
      System.arraycopy(gram, k * before, wider, k * width, k + 1);
    }
    int[] rows = Kernels.where(size, row -> gramWeights[row] != 0);
    double[][] factors = new double[added.length][rows.length];
    for (int a = 0; a < added.length; a++) {
      double[] column = columns[added[a]];
      Arrays.setAll(factors[a], i -> gramWeights[rows[i]] * column[rows[i]]);
    }
    for (int k = 0; k < width; k++) {
      double[] packed = Kernels.gather(columns[gramColumns[k]], rows);
      for (int a = Math.max(0, k - before); a < added.length; a++) {
        wider[(before + a) * width + k] = Kernels.dot(packed, factors[a]);
      }
    }
    gram = wider;
  }
}
