package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.CellChecks;
import io.tailbound.table.DenseBatch;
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
  public boolean read(Iterator<?> partition, BatchSink sink) throws BadCell {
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
        if (!send(source, sink, file)) {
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

  private boolean send(ColumnarBatch source, BatchSink sink, String file) throws BadCell {
    int capacity = sink.batch().capacity();
    for (int from = 0; from < source.numRows(); from += capacity) {
      int rows = Math.min(capacity, source.numRows() - from);
      try {
        fill(source, from, rows, sink);
      } catch (IndexOutOfBoundsException e) {
        // Spark decodes a dictionary lazily, so a corrupt page fails here. Failures knows this
        // text.
        throw new IllegalStateException("Encountered error while reading file " + file, e);
      }
      if (!sink.send(rows)) {
        return false;
      }
    }
    return true;
  }

  private void fill(ColumnarBatch source, int from, int rows, BatchSink sink) throws BadCell {
    DenseBatch batch = sink.batch();
    double[][] columns = batch.columns();
    int lines = columns.length;
    for (int line = 0; line < lines; line++) {
      ColumnarCells.copy(source.column(fields[line]), from, rows, columns[line], line);
    }
    double[] weights = batch.weights();
    if (weights != null) {
      ColumnarCells.copy(source.column(fields[lines]), from, rows, weights, lines);
      CellChecks.requireNotNegative(weights, rows, lines, from);
    }
    long[] periods = batch.periods();
    if (periods != null) {
      ColumnVector vector = source.column(fields[sink.shape().periodField()]);
      ColumnarCells.refuseNulls(vector, from, rows, lines + 1);
      for (int i = 0; i < rows; i++) {
        periods[i] = vector.getLong(from + i);
      }
    }
  }
}
