package io.tailbound.engine;

import java.util.Arrays;

/** Sorts the cells of one scenario after another by their lines. It serves one thread. */
final class LineSort {
  /** Up to so many cells, inserting each is faster than counting. */
  private static final int FEW = 24;

  private static final int DIGIT_BITS = 6;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private final int[] places = new int[DIGITS + 1];
  private int[] spareLines = {};
  private double[] spareValues = {};

  void sort(int[] lines, double[] values, int from, int to) {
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
