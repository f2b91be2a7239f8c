package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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

  /** The most values in the sums of those cells that hold unequal rows, which are dense. */
  private static final int MOST_SUMMED = 1 << 21;

  private final int width;
  private final int capacity;
  private SortedMap<Long, Cell> cells = new TreeMap<>();
  private int droppedBits;
  private int mixedCells;

  /** Null until the first scenario comes, since most scans find none. */
  private @Nullable TieRanges ranges;

  /** The offsets of the rows if they are sparse; otherwise empty. */
  private double[] offsets = new double[0];

  /** Sums are of departures from the first row, so that equal rows keep their exact values. */
  private static final class Cell implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Cells first;

    /** Empty while all the rows are equal. */
    private double[] departures = new double[0];

    private double weight;
    private double count;

    Cell(Cells first) {
      this.first = first;
    }

    Cells mean() {
      if (departures.length == 0) {
        return first;
      }
      double[] mean = Arrays.stream(departures).map(sum -> sum / weight).toArray();
      first.addTo(1, mean);
      int[] columns = IntStream.range(0, mean.length).filter(k -> mean[k] != 0).toArray();
      return new Cells(columns, Kernels.gather(mean, columns));
    }
  }

  TieCells(int width, int capacity) {
    this.width = width;
    this.capacity = capacity;
  }

  boolean isEmpty() {
    return cells.isEmpty();
  }

  private TieRanges seen() {
    if (ranges == null) {
      ranges = new TieRanges(width);
    }
    return ranges;
  }

  /** The row is as that matrix would hold it. */
  void add(long key, RowMatrix like, Cells row, double loss, double weight) {
    offsets = like.isSparse() ? like.offsets() : offsets;
    seen().add(row, loss);
    join(key >>> droppedBits, row, weight, 1);
    fit();
  }

  private Cell join(long key, Cells row, double weight, double count) {
    Cell cell = cells.computeIfAbsent(key, unused -> new Cell(row));
    cell.weight += weight;
    cell.count += count;
    Cells first = cell.first;
    for (int a = 0, b = 0; a < row.count() || b < first.count(); ) {
      int inRow = a < row.count() ? row.columns()[a] : width;
      int inFirst = b < first.count() ? first.columns()[b] : width;
      int column = Math.min(inRow, inFirst);
      double departure = inRow == column ? row.values()[a++] : 0;
      departure -= inFirst == column ? first.values()[b++] : 0;
      if (departure != 0) {
        seen().markVarying(column);
        departures(cell)[column] += weight * departure;
      }
    }
    return cell;
  }

  private double[] departures(Cell cell) {
    if (cell.departures.length == 0) {
      cell.departures = new double[width];
      mixedCells++;
    }
    return cell.departures;
  }

  private void absorb(SortedMap<Long, Cell> others, int shift) {
    others.forEach(
        (key, other) -> {
          Cell cell = join(key >>> shift, other.first, other.weight, other.count);
          if (other.departures.length > 0) {
            Kernels.addScaled(1, other.departures, departures(cell), width);
          }
        });
  }

  private void fit() {
    while (cells.size() > capacity || (long) (mixedCells - 1) * width > MOST_SUMMED) {
      int shortHash = 2 * HASH_BITS - SHORT_HASH_BITS;
      coarsen(droppedBits == 0 ? HASH_BITS : Math.max(shortHash, droppedBits + 1));
    }
  }

  private void coarsen(int bits) {
    SortedMap<Long, Cell> finer = cells;
    cells = new TreeMap<>();
    mixedCells = 0;
    absorb(finer, bits - droppedBits);
    droppedBits = bits;
  }

  static TieCells merge(List<TieCells> parts, int width, int capacity) {
    TieCells all = new TieCells(width, capacity);
    all.droppedBits = parts.stream().mapToInt(part -> part.droppedBits).max().orElse(0);
    for (TieCells part : parts) {
      if (!part.isEmpty()) {
        all.offsets = part.offsets;
        all.seen().add(part.seen());
        all.absorb(part.cells, all.droppedBits - part.droppedBits);
        all.fit();
      }
    }
    return all;
  }

  /** For each column, a bound on how far two scenarios of one cell differ in it. */
  double[] ranges() {
    return isEmpty() ? new double[width] : seen().ofColumns();
  }

  /** A bound on how far the losses of two scenarios of one cell differ. */
  double width() {
    return isEmpty() ? 0 : seen().ofLoss();
  }

  /** The number of scenarios in each cell. */
  double[] counts() {
    return cells.values().stream().mapToDouble(cell -> cell.count).toArray();
  }

  /** Each cell's mean row and weight. */
  Sample means() {
    int size = cells.size();
    RowMatrix matrix =
        offsets.length > 0
            ? new SparseRowMatrix(offsets, size, 0)
            : new DenseRowMatrix(width, size);
    cells.values().forEach(cell -> matrix.add(cell.mean()));
    double[] weights = cells.values().stream().mapToDouble(cell -> cell.weight).toArray();
    return new Sample(matrix, weights, weights, new boolean[size], Double.POSITIVE_INFINITY);
  }
}
