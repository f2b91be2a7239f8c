package io.tailbound.spark;

import io.tailbound.table.Batch;
import java.util.Iterator;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads Spark's columnar batches, and never builds a row. */
final class ColumnarBatches implements ColumnarReader {
  private static final long serialVersionUID = 1L;

  private final int[] fields;
  private final boolean fromFiles;

  /**
   * Makes a reader.
   *
   * @param fields for each of the table's columns, its place in Spark's batches
   * @param fromFiles whether the batches hold every row of their files, in order
   */
  ColumnarBatches(int[] fields, boolean fromFiles) {
    this.fields = fields;
    this.fromFiles = fromFiles;
  }

  @Override
  public boolean read(Iterator<?> partition, Feed feed) throws BadCell {
    String file = "";
    long offset = 0;
    long rowsBefore = 0;
    while (partition.hasNext()) {
      ColumnarBatch source = (ColumnarBatch) partition.next();
      String current = InputFileBlockHolder.getInputFilePath().toString();
      if (!current.equals(file) || InputFileBlockHolder.getStartOffset() != offset) {
        file = current;
        offset = InputFileBlockHolder.getStartOffset();
        rowsBefore = 0;
      }
      try {
        if (!send(source, feed, file)) {
          return false;
        }
      } catch (BadCell cell) {
        long row = fromFiles ? rowsBefore + cell.place().row() : BadCell.UNKNOWN_ROW;
        throw cell.at(new BadCell.Place(file, offset, row));
      }
      rowsBefore += source.numRows();
    }
    return true;
  }

  private boolean send(ColumnarBatch source, Feed feed, String file) throws BadCell {
    int capacity = feed.batch().capacity();
    for (int from = 0; from < source.numRows(); from += capacity) {
      int rows = Math.min(capacity, source.numRows() - from);
      try {
        fill(source, from, rows, feed);
      } catch (IndexOutOfBoundsException e) {
        // A dictionary is looked up only now, so Spark does not see a page that points past it.
        throw new IllegalStateException("Encountered error while reading file " + file, e);
      }
      if (!feed.send(rows)) {
        return false;
      }
    }
    return true;
  }

  private void fill(ColumnarBatch source, int from, int rows, Feed feed) throws BadCell {
    Batch batch = feed.batch();
    double[][] columns = batch.columns();
    int lines = columns.length;
    for (int line = 0; line < lines; line++) {
      ColumnarCells.copy(source.column(fields[line]), from, rows, columns[line], line);
    }
    double[] weights = batch.weights();
    if (weights != null) {
      ColumnarCells.copy(source.column(fields[lines]), from, rows, weights, lines);
      for (int i = 0; i < rows; i++) {
        if (weights[i] < 0) {
          throw new BadCell(lines, String.valueOf(weights[i]), (long) from + i);
        }
      }
    }
    long[] periods = batch.periods();
    if (periods != null) {
      ColumnVector vector = source.column(fields[feed.shape().periodField()]);
      ColumnarCells.refuseNulls(vector, from, rows, lines + 1);
      for (int i = 0; i < rows; i++) {
        periods[i] = vector.getLong(from + i);
      }
    }
  }
}
