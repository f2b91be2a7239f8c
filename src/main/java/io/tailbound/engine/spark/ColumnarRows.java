package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.RowCopier;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** Reads Spark's own rows, for a table that has a filter, an array or a source with no batches. */
final class ColumnarRows implements ColumnarReader {
  private static final long serialVersionUID = 1L;

  @Override
  @SuppressWarnings("unchecked") // the plan that made this reader yields rows
  public boolean read(Iterator<?> partition, BatchSink sink) throws BadCell {
    try {
      return new InternalRowCopier(sink).copy((Iterator<InternalRow>) partition);
    } catch (BadCell cell) {
      String file = InputFileBlockHolder.getInputFilePath().toString();
      throw cell.at(new BadCell.Place(file, 0, BadCell.UNKNOWN_ROW));
    }
  }

  private static final class InternalRowCopier extends RowCopier<InternalRow> {
    InternalRowCopier(BatchSink sink) {
      super(sink);
    }

    @Override
    protected boolean isNull(InternalRow row, int field) {
      return row.isNullAt(field);
    }

    @Override
    protected double number(InternalRow row, int field) {
      return row.getDouble(field);
    }

    @Override
    protected long period(InternalRow row, int field) {
      return row.getLong(field);
    }

    @Override
    protected double[] numbers(InternalRow row, int field) {
      ArrayData array = row.getArray(field);
      if (hasNoNulls(array)) {
        return array.toDoubleArray();
      }
      double[] values = new double[array.numElements()];
      for (int i = 0; i < values.length; i++) {
        values[i] = array.isNullAt(i) ? Double.NaN : array.getDouble(i);
      }
      return values;
    }

    @Override
    protected int[] indices(InternalRow row, int field) {
      ArrayData array = row.getArray(field);
      return hasNoNulls(array)
          ? array.toIntArray()
          : IntStream.range(0, array.numElements())
              .map(i -> array.isNullAt(i) ? -1 : array.getInt(i))
              .toArray();
    }

    @Override
    protected byte[] bytes(InternalRow row, int field) {
      return row.getBinary(field);
    }

    /** An array without nulls can be copied whole. */
    private static boolean hasNoNulls(ArrayData array) {
      int length = array.numElements();
      for (int i = 0; i < length; i++) {
        if (array.isNullAt(i)) {
          return false;
        }
      }
      return true;
    }
  }
}
