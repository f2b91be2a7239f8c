package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Scenarios whose loss equals the threshold. Loss tables can have millions of them, such as the
 * loss-free years, so they are merged into a bounded number of cells, each known by its mean row.
 * By Jensen's inequality, merging can only lower a CVaR, so a lower bound stays valid.
 *
 * <p>A cell's key holds, from the top bit down: the scenario's side of each earlier anchor, a hash
 * of its values on the lines held, and a hash of its other values. When there are too many cells,
 * the low bits are dropped. Scenarios that an earlier anchor told apart thus stay apart longest.
 */
final class TieCells implements Serializable {
  private static final long serialVersionUID = 1L;
  static final int HASH_BITS = 26;
  private static final int SHORT_HASH_BITS = 12;

  private final int capacity;
  private final boolean[] varies;

  /** The least and greatest value of each column, then of the loss, over all cells. */
  private final double[] lowest;

  private final double[] highest;
  private SortedMap<Long, Cell> cells = new TreeMap<>();
  private int droppedBits;

  /** Sums are of offsets from the first row, so that equal rows keep their exact values. */
  private static final class Cell implements Serializable {
    private static final long serialVersionUID = 1L;
    private final double[] first;
    private final double[] offsets;
    private double weight;
    private double count;

    Cell(double[] row) {
      first = row.clone();
      offsets = new double[row.length];
    }
  }

  TieCells(int width, int capacity) {
    this.capacity = capacity;
    varies = new boolean[width];
    lowest = new double[width + 1];
    highest = new double[width + 1];
    Arrays.fill(lowest, Double.POSITIVE_INFINITY);
    Arrays.fill(highest, Double.NEGATIVE_INFINITY);
  }

  void add(long key, double[] row, double loss, double weight) {
    for (int k = 0; k < lowest.length; k++) {
      double value = k < row.length ? row[k] : loss;
      if (value < lowest[k] || value > highest[k]) {
        widen(k, value, value);
      }
    }
    join(key >>> droppedBits, row, weight, 1);
    fit();
  }

  private void widen(int k, double low, double high) {
    lowest[k] = Math.min(lowest[k], low);
    highest[k] = Math.max(highest[k], high);
  }

  private Cell join(long key, double[] row, double weight, double count) {
    Cell cell = cells.computeIfAbsent(key, unused -> new Cell(row));
    cell.weight += weight;
    cell.count += count;
    for (int k = 0; k < row.length; k++) {
      if (row[k] != cell.first[k]) {
        varies[k] = true;
        cell.offsets[k] += weight * (row[k] - cell.first[k]);
      }
    }
    return cell;
  }

  private void absorb(SortedMap<Long, Cell> others, int shift) {
    others.forEach(
        (key, other) -> {
          Cell cell = join(key >>> shift, other.first, other.weight, other.count);
          Kernels.addScaled(1, other.offsets, cell.offsets, varies.length);
        });
  }

  private void fit() {
    while (cells.size() > capacity) {
      int shortHash = 2 * HASH_BITS - SHORT_HASH_BITS;
      coarsen(droppedBits == 0 ? HASH_BITS : Math.max(shortHash, droppedBits + 1));
    }
  }

  private void coarsen(int bits) {
    SortedMap<Long, Cell> finer = cells;
    cells = new TreeMap<>();
    absorb(finer, bits - droppedBits);
    droppedBits = bits;
  }

  static TieCells merge(List<TieCells> parts, int width, int capacity) {
    TieCells all = new TieCells(width, capacity);
    all.droppedBits = parts.stream().mapToInt(part -> part.droppedBits).max().orElse(0);
    for (TieCells part : parts) {
      all.absorb(part.cells, all.droppedBits - part.droppedBits);
      for (int k = 0; k < width; k++) {
        all.varies[k] |= part.varies[k];
      }
      for (int k = 0; k <= width; k++) {
        all.widen(k, part.lowest[k], part.highest[k]);
      }
      all.fit();
    }
    return all;
  }

  /** For each column, a bound on how far two scenarios of one cell differ in it. */
  double[] ranges() {
    return IntStream.range(0, varies.length)
        .mapToDouble(k -> varies[k] ? highest[k] - lowest[k] : 0)
        .toArray();
  }

  /** A bound on how far the losses of two scenarios of one cell differ. */
  double width() {
    return cells.isEmpty() ? 0 : highest[varies.length] - lowest[varies.length];
  }

  /** The number of scenarios in each cell. */
  double[] counts() {
    return cells.values().stream().mapToDouble(cell -> cell.count).toArray();
  }

  /** Each cell's mean row and weight. */
  Sample means() {
    int width = varies.length;
    double[] values = new double[cells.size() * width];
    double[] weights = new double[cells.size()];
    int row = 0;
    for (Cell cell : cells.values()) {
      for (int k = 0; k < width; k++) {
        values[row * width + k] = cell.first[k] + cell.offsets[k] / cell.weight;
      }
      weights[row++] = cell.weight;
    }
    return new Sample(width, values, weights, weights, new boolean[row], Double.POSITIVE_INFINITY);
  }
}
