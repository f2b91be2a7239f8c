package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Second moments of the per-scenario terms whose weighted means make up the figures. Scenarios of
 * one period are summed first, so the variances allow for their dependence.
 */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The term that is 1 in every scenario. */
  static final int ONE = 0;

  public static final int RESULT = 1;
  public static final int UTILITY_LOSS = 2;

  /** Tail k's term, at FIRST_TAIL + k, is its excess over the threshold divided by 1 - alpha. */
  public static final int FIRST_TAIL = 3;

  private final double[] sums;
  private final double[][] products;
  private final double[] period;
  private long periodId;
  private boolean hasPeriods;

  Moments(int tails) {
    int terms = FIRST_TAIL + tails;
    sums = new double[terms];
    products = new double[terms][terms];
    period = new double[terms];
  }

  /** Takes each term that is in use, row by row, and may overwrite it. */
  void add(Batch batch, double[][] terms, int[] used) {
    int size = batch.size();
    double[] weights = batch.weights();
    Arrays.fill(terms[ONE], 0, size, 1);
    for (int term : used) {
      if (weights != null) {
        Kernels.multiply(weights, terms[term], size);
      }
      sums[term] += term == ONE && weights == null ? size : Kernels.sum(terms[term], size);
    }
    long[] periods = batch.periods();
    if (periods != null) {
      addByPeriod(periods, terms, used, size);
    } else if (weights == null) {
      addProducts(terms, used, 1, size);
    } else {
      addProducts(terms, used, 0, size);
    }
    if (periods == null && weights == null) {
      // A product with ONE is then the plain sum.
      for (int term : used) {
        products[term][ONE] = sums[term];
      }
    }
  }

  private void addProducts(double[][] terms, int[] used, int first, int size) {
    for (int a = first; a < used.length; a++) {
      for (int b = first; b <= a; b++) {
        products[used[a]][used[b]] += Kernels.dot(terms[used[a]], 0, terms[used[b]], size);
      }
    }
  }

  private void addByPeriod(long[] periods, double[][] terms, int[] used, int size) {
    hasPeriods = true;
    for (int i = 0; i < size; i++) {
      if (periods[i] != periodId) {
        closePeriod();
        periodId = periods[i];
      }
      for (int term : used) {
        period[term] += terms[term][i];
      }
    }
  }

  void closePeriod() {
    for (int a = 0; a < period.length; a++) {
      Kernels.addScaled(period[a], period, products[a], a + 1);
    }
    Arrays.fill(period, 0);
  }

  static Moments merge(List<Moments> parts, int tails) {
    Moments all = new Moments(tails);
    for (Moments part : parts) {
      all.hasPeriods |= part.hasPeriods;
      Kernels.addScaled(1, part.sums, all.sums, all.sums.length);
      for (int a = 0; a < all.sums.length; a++) {
        Kernels.addScaled(1, part.products[a], all.products[a], a + 1);
      }
    }
    return all;
  }

  public boolean hasPeriods() {
    return hasPeriods;
  }

  /** The sampling variance of the weighted mean of a combination of the terms. */
  public double variance(double[] coefficients) {
    double[] centred = coefficients.clone();
    centred[ONE] -= Kernels.dot(coefficients, sums) / sums[ONE];
    double sum = 0;
    for (int a = 0; a < centred.length; a++) {
      double offDiagonal = Kernels.dot(products[a], 0, centred, a);
      sum += centred[a] * (2 * offDiagonal + centred[a] * products[a][a]);
    }
    return Math.max(sum, 0) / (sums[ONE] * sums[ONE]);
  }
}
