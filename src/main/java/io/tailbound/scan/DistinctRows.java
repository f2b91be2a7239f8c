package io.tailbound.scan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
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
    boolean merge = hasRepeats(near);
    if (!merge && ties.isEmpty()) {
      double[] ones = new double[near.size()];
      Arrays.fill(ones, 1);
      return new DistinctRows(near, ones);
    }
    int[] slots = new int[near.size()];
    Map<Key, Integer> seen = new HashMap<>();
    for (int row = 0; row < near.size(); row++) {
      slots[row] =
          merge ? seen.computeIfAbsent(new Key(near.matrix(), row), key -> seen.size()) : row;
    }
    int distinct = merge ? seen.size() : near.size();
    Sample cells = ties.means();
    int size = distinct + cells.size();
    RowMatrix matrix =
        RowMatrix.forRowsOf(
            List.of(near.matrix(), cells.matrix()),
            near.width(),
            size,
            near.matrix().stored() + cells.matrix().stored());
    Sample all = Sample.blank(matrix, size, near.cutoff());
    double[] counts = new double[size];
    for (int row = 0; row < near.size(); row++) {
      add(near, row, all, slots[row]);
      counts[slots[row]]++;
    }
    for (int row = 0; row < cells.size(); row++) {
      add(cells, row, all, distinct + row);
    }
    System.arraycopy(ties.counts(), 0, counts, distinct, cells.size());
    return new DistinctRows(all, counts);
  }

  /** Slots are first used in ascending order. */
  private static void add(Sample from, int row, Sample to, int slot) {
    if (slot == to.matrix().size()) {
      to.matrix().add(from.matrix(), row);
    }
    to.weights()[slot] += from.weights()[row];
    to.importanceWeights()[slot] += from.importanceWeights()[row];
    to.above()[slot] = from.above()[row];
  }

  private static boolean hasRepeats(Sample sample) {
    Set<Key> seen = new HashSet<>();
    int step = Math.max(1, sample.size() / TRIED);
    for (int row = 0; row < sample.size(); row += step) {
      if (!seen.add(new Key(sample.matrix(), row))) {
        return true;
      }
    }
    return false;
  }

  /** Compares the rows of one matrix by their values. */
  private record Key(RowMatrix matrix, int row) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && matrix.areEqual(row, key.row);
    }

    @Override
    public int hashCode() {
      return (int) matrix.hash(row);
    }
  }
}
