package io.tailbound.engine;

import io.tailbound.table.DenseBatch;
import java.util.Arrays;
import java.util.Iterator;

/**
 * Checks rows of doubles, laid out as a {@link RowShape} says, and copies them into batches.
 *
 * @param <R> the type of a row
 */
public abstract class RowCopier<R> {
  private final BatchSink sink;
  private final RowShape shape;
  private int size;

  protected RowCopier(BatchSink sink) {
    this.sink = sink;
    shape = sink.shape();
  }

  protected abstract boolean isNull(R row, int field);

  protected abstract double number(R row, int field);

  protected abstract long period(R row, int field);

  /** An array field, with NaN for each null in it. */
  protected abstract double[] numbers(R row, int field);

  protected abstract byte[] bytes(R row, int field);

  /** An array field of ints, with -1 for each null in it. */
  protected int[] indices(R row, int field) {
    return Arrays.stream(numbers(row, field))
        .mapToInt(index -> Double.isNaN(index) ? -1 : (int) index)
        .toArray();
  }

  /** Takes rows until they end or no more are wanted. Returns whether more are. */
  public final boolean copy(Iterator<R> rows) throws BadCell {
    if (shape.hasCells()) {
      return copyCells(rows);
    }
    DenseBatch batch = sink.batch();
    while (rows.hasNext()) {
      copy(rows.next(), batch);
      if (++size == batch.capacity() && !flush()) {
        return false;
      }
    }
    return size == 0 || flush();
  }

  private boolean flush() {
    int rows = size;
    size = 0;
    return sink.send(rows);
  }

  private void copy(R row, DenseBatch batch) throws BadCell {
    if (shape.kind() == RowShape.Kind.COLUMNS) {
      double[][] columns = batch.columns();
      for (int line = 0; line < columns.length; line++) {
        columns[line][size] = finite(row, line, line);
      }
    } else {
      copyArray(row);
    }
    double[] weights = batch.weights();
    if (weights != null) {
      weights[size] = finite(row, shape.weightField(), shape.lines());
      if (weights[size] < 0) {
        throw bad(shape.lines(), String.valueOf(weights[size]));
      }
    }
    long[] periods = batch.periods();
    if (periods != null) {
      periods[size] = period(row);
    }
  }

  private long period(R row) throws BadCell {
    if (isNull(row, shape.periodField())) {
      throw bad(shape.lines() + 1, "null");
    }
    return period(row, shape.periodField());
  }

  private void copyArray(R row) throws BadCell {
    if (isNull(row, 0)) {
      throw bad(BadCell.ARRAY, "is null");
    }
    double[] values = numbers(row, 0);
    if (values.length != shape.lines()) {
      throw bad(BadCell.ARRAY, "has a length of " + values.length);
    }
    for (int line = 0; line < values.length; line++) {
      setElement(line, values[line]);
    }
  }

  private boolean copyCells(Iterator<R> rows) throws BadCell {
    CellCopier copier = new CellCopier(sink);
    while (rows.hasNext()) {
      R row = rows.next();
      if (isNull(row, 0) || isNull(row, 1)) {
        throw CellCopier.malformed();
      }
      int[] lines = indices(row, 0);
      double[] values = numbers(row, 1);
      if (lines.length != values.length) {
        throw CellCopier.malformed();
      }
      double weight = shape.weighted() ? finite(row, shape.weightField(), shape.lines()) : 1;
      if (shape.events() != null) {
        copier.addEvents(isNull(row, shape.eventsField()) ? null : bytes(row, shape.eventsField()));
      }
      if (!copier.add(lines, values, lines.length, weight, shape.hasPeriods() ? period(row) : 0)) {
        return false;
      }
    }
    return copier.flush();
  }

  private void setElement(int line, double value) throws BadCell {
    if (!Double.isFinite(value)) {
      throw bad(line, Double.isNaN(value) ? "null or NaN" : String.valueOf(value));
    }
    sink.batch().columns()[line][size] = value;
  }

  private double finite(R row, int field, int column) throws BadCell {
    if (isNull(row, field)) {
      throw bad(column, "null");
    }
    double value = number(row, field);
    if (!Double.isFinite(value)) {
      throw bad(column, String.valueOf(value));
    }
    return value;
  }

  /** The row's number in its file is unknown, since rows may have been filtered or shuffled. */
  private static BadCell bad(int column, String found) {
    return new BadCell(column, found, BadCell.UNKNOWN_ROW);
  }
}
