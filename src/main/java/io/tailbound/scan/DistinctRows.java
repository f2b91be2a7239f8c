package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rows with equal ones merged. Loss tables repeat rows often, and copies only slow the solver.
 *
 * @param counts how many scenarios each row holds
 */
record DistinctRows(Sample rows, double[] counts) {
  /**
   * Hashing a million rows costs more than the solve, so rows are merged only if this many, evenly
   * spaced, show a repeat.
   */
  private static final int TRIED = 3000;

  /** Joins a sample and the cells of tied scenarios. */
  static DistinctRows of(Sample near, TieCells ties) {
    Sample cells = ties.means();
    double[] cellCounts = ties.counts();
    int width = near.width();
    boolean merge = hasRepeats(near);
    if (!merge && cells.size() == 0) {
      double[] ones = new double[near.size()];
      Arrays.fill(ones, 1);
      return new DistinctRows(near, ones);
    }
    int[] slots = new int[near.size()];
    Map<Key, Integer> seen = new HashMap<>();
    for (int row = 0; row < near.size(); row++) {
      slots[row] = merge ? seen.computeIfAbsent(new Key(near, row), key -> seen.size()) : row;
    }
    int distinct = merge ? seen.size() : near.size();
    int size = distinct + cells.size();
    Sample all = Sample.blank(width, size, near.cutoff());
    double[] counts = new double[size];
    for (int row = 0; row < near.size(); row++) {
      add(near, row, all, slots[row]);
      counts[slots[row]]++;
    }
    for (int row = 0; row < cells.size(); row++) {
      add(cells, row, all, distinct + row);
      counts[distinct + row] = cellCounts[row];
    }
    return new DistinctRows(all, counts);
  }

  private static void add(Sample from, int row, Sample to, int slot) {
    System.arraycopy(from.values(), row * from.width(), to.values(), slot * to.width(), to.width());
    to.weights()[slot] += from.weights()[row];
    to.importanceWeights()[slot] += from.importanceWeights()[row];
    to.above()[slot] = from.above()[row];
  }

  private static boolean hasRepeats(Sample sample) {
    Set<Key> seen = new HashSet<>();
    int step = Math.max(1, sample.size() / TRIED);
    for (int row = 0; row < sample.size(); row += step) {
      if (!seen.add(new Key(sample, row))) {
        return true;
      }
    }
    return false;
  }

  private static final class Key {
    private final double[] values;
    private final int from;
    private final int to;

    Key(Sample sample, int row) {
      values = sample.values();
      from = row * sample.width();
      to = from + sample.width();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && Arrays.equals(values, from, to, key.values, key.from, key.to);
    }

    @Override
    public int hashCode() {
      long hash = 1;
      for (int at = from; at < to; at++) {
        hash = Kernels.hash(hash + 1, values[at]);
      }
      return (int) hash;
    }
  }
}
