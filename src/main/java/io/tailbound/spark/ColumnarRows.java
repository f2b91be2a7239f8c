package io.tailbound.spark;

import java.util.Iterator;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;

/** Reads Spark's own rows, for a table that has a filter, an array or a source with no batches. */
final class ColumnarRows implements ColumnarReader {
  private static final long serialVersionUID = 1L;

  @Override
  @SuppressWarnings("unchecked") // the plan that made this reader yields rows
  public boolean read(Iterator<?> partition, Feed feed) throws BadCell {
    try {
      return new Copier(feed).copy((Iterator<InternalRow>) partition);
    } catch (BadCell cell) {
      String file = InputFileBlockHolder.getInputFilePath().toString();
      throw cell.at(new BadCell.Place(file, 0, BadCell.UNKNOWN_ROW));
    }
  }

  private static final class Copier extends RowCopier<InternalRow> {
    Copier(Feed feed) {
      super(feed);
    }

    @Override
    boolean isNull(InternalRow row, int field) {
      return row.isNullAt(field);
    }

    @Override
    double number(InternalRow row, int field) {
      return row.getDouble(field);
    }

    @Override
    long period(InternalRow row, int field) {
      return row.getLong(field);
    }

    @Override
    double[] numbers(InternalRow row, int field) {
      ArrayData array = row.getArray(field);
      double[] values = new double[array.numElements()];
      for (int i = 0; i < values.length; i++) {
        values[i] = array.isNullAt(i) ? Double.NaN : array.getDouble(i);
      }
      return values;
    }
  }
}
