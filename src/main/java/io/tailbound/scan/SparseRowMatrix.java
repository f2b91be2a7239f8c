package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import io.tailbound.table.Events;
import io.tailbound.table.SparseBatch;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compressed sparse rows. Each operation costs its cells, plus one pass over the offsets. */
final class SparseRowMatrix extends RowMatrix {
  private static final long serialVersionUID = 1L;

  private final double[] offsets;

  /** For each line of a batch, its column or -1. It is empty where the columns are all lines. */
  private final transient int[] columnOfLine;

  private transient int[] starts;
  private transient int[] columns;
  private transient double[] values;
  private int size;
  private @Nullable Events events;

  SparseRowMatrix(SparseBatch like, int[] lines, boolean withEvents) {
    this(
        Kernels.gather(like.offsets(), lines),
        lines.length == like.width() ? new int[0] : Kernels.positions(lines, like.width()),
        0,
        0);
    events = withEvents && like.events() != null ? new Events() : null;
  }

  /** Takes room for so many rows and cells at once. */
  SparseRowMatrix(double[] offsets, int rows, int cells) {
    this(offsets, new int[0], rows, cells);
  }

  private SparseRowMatrix(double[] offsets, int[] columnOfLine, int rows, int cells) {
    this.offsets = offsets;
    this.columnOfLine = columnOfLine;
    starts = new int[rows + 1];
    columns = new int[cells];
    values = new double[cells];
  }

  @Override
  boolean isSparse() {
    return true;
  }

  @Override
  @Nullable Events events() {
    return events;
  }

  @Override
  int width() {
    return offsets.length;
  }

  @Override
  int size() {
    return size;
  }

  @Override
  double[] offsets() {
    return offsets;
  }

  @Override
  long stored() {
    return starts[size];
  }

  @Override
  int stored(int row) {
    return starts[row + 1] - starts[row];
  }

  @Override
  Cells cellsOf(Batch batch, int row) {
    append((SparseBatch) batch, row);
    size--;
    return new Cells(
        Arrays.copyOfRange(columns, starts[size], starts[size + 1]),
        Arrays.copyOfRange(values, starts[size], starts[size + 1]));
  }

  @Override
  void add(Batch batch, int row) {
    SparseBatch sparse = (SparseBatch) batch;
    append(sparse, row);
    if (events != null) {
      events.addScenario(Objects.requireNonNull(sparse.events()), row);
    }
  }

  @Override
  void add(RowMatrix source, int row) {
    SparseRowMatrix sparse = (SparseRowMatrix) source;
    append(sparse.columns, sparse.values, sparse.starts[row], sparse.stored(row), new int[0]);
    if (sparse.events != null) {
      events = events == null ? new Events() : events;
      events.addScenario(sparse.events, row);
    }
  }

  @Override
  void add(Cells cells) {
    append(cells.columns(), cells.values(), 0, cells.count(), new int[0]);
  }

  private void append(SparseBatch batch, int row) {
    int from = batch.starts()[row];
    append(batch.lines(), batch.values(), from, batch.starts()[row + 1] - from, columnOfLine);
  }

  /**
   * Adds a row. Unless the map is empty, it gives each position's column, or -1 to leave it out.
   */
  private void append(int[] positions, double[] cells, int from, int count, int[] map) {
    int end = starts[size];
    reserve(Math.addExact(end, count));
    if (map.length == 0) {
      System.arraycopy(positions, from, columns, end, count);
      System.arraycopy(cells, from, values, end, count);
      end += count;
    } else {
      for (int at = from; at < from + count; at++) {
        columns[end] = map[positions[at]];
        values[end] = cells[at];
        end += columns[end] >= 0 ? 1 : 0;
      }
    }
    starts[++size] = end;
  }

  private void reserve(int cells) {
    if (size + 2 > starts.length) {
      starts = Arrays.copyOf(starts, 2 * size + 2);
    }
    if (cells > columns.length) {
      int length = Math.max(cells, 2 * columns.length);
      columns = Arrays.copyOf(columns, length);
      values = Arrays.copyOf(values, length);
    }
  }

  @Override
  void retain(int[] rows) {
    int[] before = starts.clone();
    for (int k = 0; k < rows.length; k++) {
      int from = before[rows[k]];
      int count = before[rows[k] + 1] - from;
      System.arraycopy(columns, from, columns, starts[k], count);
      System.arraycopy(values, from, values, starts[k], count);
      starts[k + 1] = starts[k] + count;
    }
    size = rows.length;
    if (events != null) {
      Events staying = new Events();
      for (int row : rows) {
        staying.addScenario(events, row);
      }
      events = staying;
    }
  }

  @Override
  void shrink() {
    if (values.length > 2 * stored()) {
      columns = Arrays.copyOf(columns, starts[size]);
      values = Arrays.copyOf(values, starts[size]);
    }
  }

  @Override
  double value(int row, int column) {
    int at = Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
    return at < 0 ? offsets[column] : offsets[column] + values[at];
  }

  @Override
  double[] times(int[] rows, double[] x) {
    double offset = Kernels.dot(offsets, x);
    double[] products = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      int row = rows[k];
      products[k] = offset + Kernels.sparseDot(columns, values, starts[row], starts[row + 1], x);
    }
    return products;
  }

  @Override
  void addRows(double[] factors, double[] target) {
    for (int row = 0; row < size; row++) {
      if (factors[row] != 0) {
        Kernels.addSparse(factors[row], columns, values, starts[row], starts[row + 1], target);
      }
    }
    Kernels.addScaled(Kernels.sum(factors, size), offsets, target, width());
  }

  @Override
  double[] squaresAbout(double[] centres, double[] weights) {
    double[] ones = new double[width()];
    Arrays.fill(ones, 1);
    SparseScores scores = new SparseScores(offsets, centres, ones);
    double[] squares = new double[width()];
    for (int row = 0; row < size; row++) {
      scores.addCells(weights[row], columns, values, starts[row], starts[row + 1], squares);
    }
    scores.addEmpty(Kernels.sum(weights, size), squares);
    return squares;
  }

  @Override
  double[] squaredNorms(double[] centres, double[] scales) {
    SparseScores scores = new SparseScores(offsets, centres, scales);
    double[] unused = new double[width()];
    double[] norms = new double[size];
    for (int row = 0; row < size; row++) {
      norms[row] = scores.addCells(0, columns, values, starts[row], starts[row + 1], unused);
    }
    return norms;
  }

  @Override
  double[][] part(int[] rows, int[] wanted) {
    int[] positions = Kernels.positions(wanted, width());
    double[][] part = new double[wanted.length][rows.length];
    for (int k = 0; k < wanted.length; k++) {
      Arrays.fill(part[k], offsets[wanted[k]]);
    }
    for (int i = 0; i < rows.length; i++) {
      scatter(rows[i], positions, part, i);
    }
    return part;
  }

  private void scatter(int row, int[] positions, double[][] part, int i) {
    for (int at = starts[row]; at < starts[row + 1]; at++) {
      int position = positions[columns[at]];
      if (position >= 0) {
        part[position][i] += values[at];
      }
    }
  }

  @Override
  RowMatrix select(int[] wanted) {
    int[] positions = Kernels.positions(wanted, width());
    SparseRowMatrix picked = new SparseRowMatrix(Kernels.gather(offsets, wanted), size, 0);
    for (int row = 0; row < size; row++) {
      picked.append(columns, values, starts[row], stored(row), positions);
    }
    return picked;
  }

  /** A matrix with a row for each column's cells, and offsets of 0. */
  SparseRowMatrix transposedCells() {
    SparseRowMatrix turned = new SparseRowMatrix(new double[size], width(), starts[size]);
    turned.size = width();
    for (int cell = 0; cell < starts[size]; cell++) {
      turned.starts[columns[cell] + 1]++;
    }
    Arrays.parallelPrefix(turned.starts, Integer::sum);
    int[] next = turned.starts.clone();
    for (int row = 0; row < size; row++) {
      for (int cell = starts[row]; cell < starts[row + 1]; cell++) {
        turned.columns[next[columns[cell]]] = row;
        turned.values[next[columns[cell]]++] = values[cell];
      }
    }
    return turned;
  }

  @Override
  long hash(int row) {
    // Rows that differ mostly do so in their first cells, and a wide row has thousands.
    long hash = stored(row);
    for (int at = starts[row]; at < Math.min(starts[row + 1], starts[row] + 64); at++) {
      hash = Kernels.hash(hash + columns[at], values[at]);
    }
    return hash;
  }

  @Override
  boolean areEqual(int row, int other) {
    int from = starts[row];
    int to = starts[row + 1];
    return Arrays.equals(columns, from, to, columns, starts[other], starts[other + 1])
        && Arrays.equals(values, from, to, values, starts[other], starts[other + 1]);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    BulkArrays.write(starts, size + 1, out);
    BulkArrays.write(columns, starts[size], out);
    BulkArrays.write(values, starts[size], out);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    starts = BulkArrays.readInts(in);
    columns = BulkArrays.readInts(in);
    values = BulkArrays.readDoubles(in);
  }
}
