package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Batch;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Rows with every value held, and offsets of 0. */
final class DenseRowMatrix extends RowMatrix {
  private static final long serialVersionUID = 1L;

  private final int width;
  private final int mostRows;

  /** The line of a batch that each column holds. Only a matrix that reads batches has them. */
  private final transient int[] lines;

  private final transient int[] allColumns;
  private transient double[] values;
  private int size;

  DenseRowMatrix(int[] lines, int mostRows) {
    this.lines = lines;
    this.mostRows = mostRows;
    width = lines.length;
    allColumns = IntStream.range(0, width).toArray();
    values = new double[0];
  }

  /** Takes room for so many rows at once. */
  DenseRowMatrix(int width, int rows) {
    this.width = width;
    mostRows = rows;
    lines = new int[0];
    allColumns = lines;
    values = new double[Math.multiplyExact(rows, width)];
  }

  @Override
  boolean isSparse() {
    return false;
  }

  @Override
  int width() {
    return width;
  }

  @Override
  int size() {
    return size;
  }

  @Override
  double[] offsets() {
    return new double[width];
  }

  @Override
  long stored() {
    return (long) size * width;
  }

  @Override
  int stored(int row) {
    return width;
  }

  @Override
  Cells cellsOf(Batch batch, int row) {
    double[] cells = new double[width];
    copy(batch, row, cells, 0);
    return new Cells(allColumns, cells);
  }

  private void copy(Batch batch, int row, double[] target, int at) {
    double[][] columns = batch.dense().columns();
    for (int k = 0; k < width; k++) {
      target[at + k] = columns[lines[k]][row];
    }
  }

  /** Makes room for one more row, and returns where it starts. */
  private int extend() {
    if (stored() + width > values.length) {
      long rows = Math.max(size + 1, Math.min(Math.max(64, 4L * size), mostRows));
      values = Arrays.copyOf(values, Math.toIntExact(rows * width));
    }
    return size++ * width;
  }

  @Override
  void add(Batch batch, int row) {
    int at = extend();
    copy(batch, row, values, at);
  }

  @Override
  void add(RowMatrix source, int row) {
    int at = extend();
    if (source instanceof DenseRowMatrix dense) {
      System.arraycopy(dense.values, row * width, values, at, width);
    } else {
      for (int column = 0; column < width; column++) {
        values[at + column] = source.value(row, column);
      }
    }
  }

  @Override
  void add(Cells cells) {
    int at = extend();
    Arrays.fill(values, at, at + width, 0);
    for (int k = 0; k < cells.count(); k++) {
      values[at + cells.columns()[k]] = cells.values()[k];
    }
  }

  @Override
  void retain(int[] rows) {
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(values, rows[k] * width, values, k * width, width);
    }
    size = rows.length;
  }

  @Override
  void shrink() {
    values = values.length > 2 * stored() ? Arrays.copyOf(values, size * width) : values;
  }

  @Override
  double value(int row, int column) {
    return values[row * width + column];
  }

  @Override
  double[] times(int[] rows, double[] x) {
    double[] products = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      products[k] = Kernels.dot(values, rows[k] * width, x, width);
    }
    return products;
  }

  @Override
  void addRows(double[] factors, double[] target) {
    for (int row = 0; row < size; row++) {
      if (factors[row] != 0) {
        addRow(row * width, factors[row], target);
      }
    }
  }

  private void addRow(int at, double factor, double[] target) {
    for (int column = 0; column < width; column++) {
      target[column] += factor * values[at + column];
    }
  }

  @Override
  double[] squaresAbout(double[] centres, double[] weights) {
    double[] squares = new double[width];
    for (int row = 0; row < size; row++) {
      addSquares(row * width, weights[row], centres, squares);
    }
    return squares;
  }

  private void addSquares(int at, double weight, double[] centres, double[] squares) {
    for (int column = 0; column < width; column++) {
      double departure = values[at + column] - centres[column];
      squares[column] += weight * departure * departure;
    }
  }

  @Override
  double[] squaredNorms(double[] centres, double[] scales) {
    double[] norms = new double[size];
    for (int row = 0; row < size; row++) {
      norms[row] = squaredNorm(row * width, centres, scales);
    }
    return norms;
  }

  private double squaredNorm(int at, double[] centres, double[] scales) {
    double norm = 1;
    for (int column = 0; column < width; column++) {
      double score = (values[at + column] - centres[column]) * scales[column];
      norm += score * score;
    }
    return norm;
  }

  @Override
  double[][] part(int[] rows, int[] columns) {
    double[][] part = new double[columns.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k < columns.length; k++) {
        part[k][i] = values[rows[i] * width + columns[k]];
      }
    }
    return part;
  }

  @Override
  RowMatrix select(int[] columns) {
    DenseRowMatrix picked = new DenseRowMatrix(columns.length, size);
    for (int row = 0; row < size; row++) {
      int at = picked.extend();
      for (int k = 0; k < columns.length; k++) {
        picked.values[at + k] = value(row, columns[k]);
      }
    }
    return picked;
  }

  @Override
  long hash(int row) {
    long hash = 1;
    for (int at = row * width; at < (row + 1) * width; at++) {
      hash = Kernels.hash(hash + 1, values[at]);
    }
    return hash;
  }

  @Override
  boolean areEqual(int row, int other) {
    return Arrays.equals(
        values, row * width, (row + 1) * width, values, other * width, (other + 1) * width);
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    BulkArrays.write(values, size * width, out);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    values = BulkArrays.readDoubles(in);
  }
}
