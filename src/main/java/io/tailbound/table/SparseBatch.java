package io.tailbound.table;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A batch that holds only the cells with something in them, scenario by scenario, as compressed
 * sparse rows. A line's value is its offset, plus its cell if the scenario has one. A runner leaves
 * the offsets at 0, and a premium is added to them later.
 */
public final class SparseBatch extends Batch {
  private static final int ROWS = 1024;

  /** A batch is full once it has this many cells, so that it stays in the processor's cache. */
  private static final int CACHED_CELLS = 1 << 16;

  private final int[] starts = new int[ROWS + 1];
  private final double[] offsets;
  private final @Nullable Events events;
  private int[] lines = new int[0];
  private double[] values = new double[0];
  private int cells;
  private int[] listedRows = new int[0];

  public SparseBatch(int width, boolean weighted, boolean hasPeriods) {
    this(width, weighted, hasPeriods, null);
  }

  /** Whoever fills a batch that has events writes each scenario to those too. */
  public SparseBatch(int width, boolean weighted, boolean hasPeriods, @Nullable Events events) {
    super(width, ROWS, weighted, hasPeriods);
    offsets = new double[width];
    this.events = events;
  }

  /** The same scenarios event by event; null unless a limit needs them. */
  public @Nullable Events events() {
    return events;
  }

  /** Empties the batch, to be filled again. */
  public void clear() {
    setSize(0);
    cells = 0;
    Arrays.fill(offsets, 0);
    if (events != null) {
      events.clear();
    }
  }

  /** Adds a cell to the scenario being written. Its lines must ascend, with none repeated. */
  public void addCell(int line, double value) {
    reserve(1);
    lines[cells] = line;
    values[cells++] = value;
  }

  /** Adds the cells from one position up to another, under the rule of {@link #addCell}. */
  public void addCells(int[] fromLines, double[] fromValues, int from, int to) {
    reserve(to - from);
    System.arraycopy(fromLines, from, lines, cells, to - from);
    System.arraycopy(fromValues, from, values, cells, to - from);
    cells += to - from;
  }

  private void reserve(int more) {
    if (cells + more > lines.length) {
      int length = Math.max(cells + more, Math.max(ROWS, 2 * lines.length));
      lines = Arrays.copyOf(lines, length);
      values = Arrays.copyOf(values, length);
    }
  }

  /** Ends the scenario being written, and returns its row, where its weight and period go. */
  public int endRow() {
    int row = size();
    starts[row + 1] = cells;
    setSize(row + 1);
    return row;
  }

  /** Takes the scenarios of a dense batch, without their zeros. */
  void copy(DenseBatch dense) {
    clear();
    int size = dense.size();
    double[][] columns = dense.columns();
    // Each column is listed in turn, and the list is then sorted into rows by counting.
    int[] ends = new int[columns.length];
    int count = 0;
    for (int line = 0; line < columns.length; line++) {
      if (count + size > listedRows.length) {
        listedRows = Arrays.copyOf(listedRows, 2 * (count + size));
      }
      count = listNonZero(columns[line], size, listedRows, count);
      ends[line] = count;
    }
    Arrays.fill(starts, 0);
    for (int k = 0; k < count; k++) {
      starts[listedRows[k] + 1]++;
    }
    for (int row = 0; row < size; row++) {
      starts[row + 1] += starts[row];
    }
    reserve(count);
    int[] next = starts.clone();
    for (int line = 0, k = 0; line < columns.length; line++) {
      for (; k < ends[line]; k++) {
        int cell = next[listedRows[k]]++;
        lines[cell] = line;
        values[cell] = columns[line][listedRows[k]];
      }
    }
    cells = count;
    takeScenariosOf(dense);
  }

  private static int listNonZero(double[] column, int size, int[] rows, int first) {
    int count = first;
    for (int row = 0; row < size; row++) {
      rows[count] = row;
      // This is 1 unless the value is 0 or -0. A branch here would be mispredicted.
      long bits = Double.doubleToRawLongBits(column[row]) << 1;
      count += (int) ((bits | -bits) >>> 63);
    }
    return count;
  }

  /** Whether it should be handed on before another scenario is written. */
  public boolean isFull() {
    return size() == ROWS || cells >= Math.max(CACHED_CELLS, 4 * width());
  }

  /** A row's cells lie from its start up to the next row's. */
  public int[] starts() {
    return starts;
  }

  /** Each cell's line. */
  public int[] lines() {
    return lines;
  }

  /** What each cell adds to its line's offset. */
  public double[] values() {
    return values;
  }

  /** Each line's value in a scenario that has no cell for it. */
  public double[] offsets() {
    return offsets;
  }

  @Override
  public void shift(double[] by, double sign) {
    for (int line = 0; line < offsets.length; line++) {
      offsets[line] = by[line] + sign * offsets[line];
    }
    if (sign != 1) {
      Kernels.affine(0, sign, values, values, cells);
      if (events != null) {
        events.scale(sign);
      }
    }
  }

  @Override
  public void combine(double[] factors, double[] target) {
    double offset = Kernels.dot(offsets, factors);
    for (int row = 0; row < size(); row++) {
      target[row] =
          offset + Kernels.sparseDot(lines, values, starts[row], starts[row + 1], factors);
    }
  }

  @Override
  public void addRows(int[] rows, double[] factors, int count, double[] sums) {
    for (int k = 0; k < count; k++) {
      Kernels.addSparse(factors[k], lines, values, starts[rows[k]], starts[rows[k] + 1], sums);
    }
    Kernels.addScaled(Kernels.sum(factors, count), offsets, sums, width());
  }

  @Override
  public void addAllRows(double @Nullable [] factors, double[] sums) {
    for (int row = 0; row < size(); row++) {
      double factor = factors == null ? 1 : factors[row];
      Kernels.addSparse(factor, lines, values, starts[row], starts[row + 1], sums);
    }
    double total = factors == null ? size() : Kernels.sum(factors, size());
    Kernels.addScaled(total, offsets, sums, width());
  }

  @Override
  public void copyRow(int row, double[] target) {
    System.arraycopy(offsets, 0, target, 0, width());
    Kernels.addSparse(1, lines, values, starts[row], starts[row + 1], target);
  }

  @Override
  public DenseBatch dense() {
    DenseBatch dense = new DenseBatch(width(), ROWS, weights() != null, periods() != null);
    double[][] columns = dense.columns();
    for (int line = 0; line < columns.length; line++) {
      Arrays.fill(columns[line], offsets[line]);
    }
    for (int row = 0; row < size(); row++) {
      for (int cell = starts[row]; cell < starts[row + 1]; cell++) {
        columns[lines[cell]][row] += values[cell];
      }
    }
    dense.takeScenariosOf(this);
    return dense;
  }
}
