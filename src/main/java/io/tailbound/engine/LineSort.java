package io.tailbound.engine;

import java.util.Arrays;

/**
 * Sorts the cells of one scenario or event after another by their lines, and adds up those of each
 * line. It serves one thread.
 */
final class LineSort {
  /** Up to so many cells, inserting each is faster than counting. */
  private static final int FEW = 24;

  private static final int DIGIT_BITS = 6;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private final int[] places = new int[DIGITS + 1];
  private int[] spareLines = {};
  private double[] spareValues = {};

  private boolean overflowed;

  /** Returns where the sums end. A line's values are added in ascending order. */
  int addUp(int[] lines, double[] values, int from, int to) {
    sort(lines, values, from, to);
    return merge(lines, values, from, to);
  }

  /** Whether some sum so far is not finite. */
  boolean overflowed() {
    return overflowed;
  }

  /** Leaves one sum for each line of a sorted row, unless it is 0. Returns where they end. */
  private int merge(int[] lines, double[] values, int from, int to) {
    int stored = from;
    int next = from;
    while (next < to) {
      int line = lines[next];
      int end = next + 1;
      while (end < to && lines[end] == line) {
        end++;
      }
      if (end - next > 2) { // Two values have the same sum in either order.
        Arrays.sort(values, next, end);
      }
      double sum = values[next++];
      while (next < end) {
        sum += values[next++];
      }
      if (!Double.isFinite(sum)) {
        overflowed = true;
      }
      if (sum != 0) {
        lines[stored] = line;
        values[stored++] = sum;
      }
    }
    return stored;
  }

  private void sort(int[] lines, double[] values, int from, int to) {
    int bits = 0;
    int falls = 0;
    for (int i = from + 1; i < to; i++) {
      bits |= lines[i] | lines[i - 1];
      falls |= lines[i] - lines[i - 1];
    }
    if (falls >= 0) {
      return;
    }
    if (to - from <= FEW) {
      insert(lines, values, from, to);
      return;
    }
    if (spareLines.length < to - from) {
      spareLines = new int[to - from];
      spareValues = new double[to - from];
    }
    for (int shift = 0; bits >>> shift != 0; shift += DIGIT_BITS) {
      sortByDigit(lines, values, from, to, shift);
    }
  }

  private static void insert(int[] lines, double[] values, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      int line = lines[i];
      double value = values[i];
      int place = i;
      for (; place > from && lines[place - 1] > line; place--) {
        lines[place] = lines[place - 1];
        values[place] = values[place - 1];
      }
      lines[place] = line;
      values[place] = value;
    }
  }

  /** One pass of a radix sort. It keeps the order of cells that have the same digit. */
  private void sortByDigit(int[] lines, double[] values, int from, int to, int shift) {
    Arrays.fill(places, 0);
    for (int i = from; i < to; i++) {
      places[((lines[i] >>> shift) & (DIGITS - 1)) + 1]++;
    }
    for (int digit = 1; digit < DIGITS; digit++) {
      places[digit] += places[digit - 1];
    }
    for (int i = from; i < to; i++) {
      int place = places[(lines[i] >>> shift) & (DIGITS - 1)]++;
      spareLines[place] = lines[i];
      spareValues[place] = values[i];
    }
    System.arraycopy(spareLines, 0, lines, from, to - from);
    System.arraycopy(spareValues, 0, values, from, to - from);
  }
}
