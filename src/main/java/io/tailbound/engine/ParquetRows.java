package io.tailbound.engine;

import io.tailbound.parquet.DoubleCursor;
import io.tailbound.parquet.ParquetColumn;
import io.tailbound.parquet.ParquetFooter;
import io.tailbound.parquet.ParquetInput;
import io.tailbound.parquet.ReadBuffers;
import io.tailbound.parquet.RowGroupExtent;
import io.tailbound.parquet.RowGroupReader;
import io.tailbound.table.DenseBatch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The scenarios in one Parquet file, decoded straight into batches. Both engines scan with it.
 *
 * @param columns the lines, then any weight and any period
 */
public record ParquetRows(ParquetInput input, ParquetFooter footer, List<ParquetColumn> columns) {

  /**
   * Checks the rows from one to before another, and sends them to the sink.
   *
   * @return whether more rows are wanted
   * @throws BadCell with its row counted from the start of the file
   */
  public boolean send(long from, long to, ReadBuffers buffers, BatchSink sink) throws BadCell {
    for (int index = 0; index < footer.rowGroups().size(); index++) {
      RowGroupExtent extent = footer.rowGroups().get(index);
      long first = Math.max(from, extent.firstRow());
      long end = Math.min(to, extent.firstRow() + extent.rows());
      if (first < end) {
        try (RowGroupReader group = RowGroupReader.open(input, footer, index, buffers)) {
          List<DoubleCursor> cursors = columns.stream().map(group::doubles).toList();
          cursors.forEach(cursor -> cursor.skip(first - extent.firstRow()));
          if (!sendGroup(cursors, first, end, sink)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private static boolean sendGroup(List<DoubleCursor> cursors, long from, long to, BatchSink sink)
      throws BadCell {
    DenseBatch batch = sink.batch();
    double[][] arrays = batch.numbers();
    long[] periods = batch.periods();
    double[] scratch = new double[periods == null ? 0 : batch.capacity()];
    for (long first = from; first < to; first += batch.capacity()) {
      int rows = (int) Math.min(batch.capacity(), to - first);
      for (int column = 0; column < arrays.length; column++) {
        read(cursors.get(column), arrays[column], rows, column, first);
      }
      if (batch.weights() != null) {
        CellChecks.requireNotNegative(arrays[arrays.length - 1], rows, arrays.length - 1, first);
      }
      if (periods != null) {
        read(cursors.get(arrays.length), scratch, rows, batch.columns().length + 1, first);
        Arrays.setAll(periods, row -> (long) scratch[row]);
      }
      if (!sink.send(rows)) {
        return false;
      }
    }
    return true;
  }

  private static void read(DoubleCursor cursor, double[] to, int rows, int column, long first)
      throws BadCell {
    if (cursor.read(to, 0, rows) > 0) {
      int row = IntStream.range(0, rows).filter(cursor::isNull).findFirst().orElseThrow();
      throw new BadCell(column, "null", first + row);
    }
    CellChecks.requireFinite(to, rows, column, first);
  }
}
