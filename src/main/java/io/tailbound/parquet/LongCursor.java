package io.tailbound.parquet;

/**
 * Reads whole numbers, booleans, dates and timestamps as {@link ParquetColumn.Kind} says. A null
 * gives 0. An unsigned number of 64 bits keeps its bits, so from 2^63 on it is negative. A decimal
 * that does not fit is refused.
 */
public final class LongCursor extends ColumnCursor<long[]> {
  private long[] dictionary = {};

  LongCursor(PageDecoder pages) {
    super(pages);
  }

  @Override
  void decode(PlainValues values, long[] to, int offset, int count) throws FormatException {
    values.longs(to, offset, count);
  }

  @Override
  void keepDictionary(PlainValues values, int size) throws FormatException {
    dictionary = new long[size];
    values.longs(dictionary, 0, size);
  }

  @Override
  void lookUp(int[] indices, long[] to, int offset, int count) {
    for (int i = 0; i < count; i++) {
      to[offset + i] = dictionary[indices[i]];
    }
  }

  @Override
  void setNull(long[] to, int index) {
    to[index] = 0;
  }
}
