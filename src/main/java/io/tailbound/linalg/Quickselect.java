package io.tailbound.linalg;

import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Finds one order statistic without sorting. */
public final class Quickselect {
  private Quickselect() {}

  /** The value with {@code rank} values before it in ascending order. Reorders the values. */
  public static double smallest(double[] values, int size, int rank) {
    return select(values, null, size, size - 1.0 - rank);
  }

  /**
   * The least of the values that has at most the given weight strictly above it. Where that weight
   * is negative, the greatest value.
   */
  public static double withWeightAbove(double[] values, double[] weights, double weightAbove) {
    return select(values.clone(), weights.clone(), values.length, weightAbove);
  }

  /** Quickselect with a three-way split, since scenarios are often tied. */
  private static double select(
      double[] values, double @Nullable [] weights, int size, double weightAbove) {
    SplittableRandom random = new SplittableRandom(size);
    double allowed = weightAbove;
    double answer = Double.NaN;
    int from = 0;
    int to = size;
    while (from < to) {
      double pivot = medianOfThree(values, from, to, random);
      int firstAbove = partition(values, weights, from, to, Math.nextUp(pivot));
      double above = weight(weights, firstAbove, to);
      if (firstAbove < to && above > allowed) {
        from = firstAbove;
        continue;
      }
      answer = pivot;
      int firstTied = partition(values, weights, from, firstAbove, pivot);
      allowed -= above + weight(weights, firstTied, firstAbove);
      to = allowed < 0 ? from : firstTied;
    }
    return answer;
  }

  private static double medianOfThree(double[] values, int from, int to, SplittableRandom random) {
    double a = values[random.nextInt(from, to)];
    double b = values[random.nextInt(from, to)];
    double c = values[random.nextInt(from, to)];
    double median = Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
    if (!Double.isFinite(median)) {
      throw new ArithmeticException("cannot rank " + median);
    }
    return median;
  }

  /** Moves values below the cut to the front. Every value is swapped, so no branch can miss. */
  private static int partition(
      double[] values, double @Nullable [] weights, int from, int to, double cut) {
    int split = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[split];
      values[split] = value;
      if (weights != null) {
        double weight = weights[i];
        weights[i] = weights[split];
        weights[split] = weight;
      }
      split += (int) (Double.doubleToRawLongBits(value - cut + 0.0) >>> 63);
    }
    return split;
  }

  private static double weight(double @Nullable [] weights, int from, int to) {
    if (weights == null) {
      return to - from;
    }
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += weights[i];
    }
    return sum;
  }
}
