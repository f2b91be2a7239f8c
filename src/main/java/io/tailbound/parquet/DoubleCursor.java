package io.tailbound.parquet;

/** Reads numbers of any type as the nearest doubles, as Spark casts them. A null gives NaN. */
public final class DoubleCursor extends ColumnCursor<double[]> {
  private double[] dictionary = {};

  DoubleCursor(PageDecoder pages) {
    super(pages);
  }

  @Override
  void decode(PlainValues values, double[] to, int offset, int count) throws FormatException {
    values.doubles(to, offset, count);
  }

  @Override
  void keepDictionary(PlainValues values, int size) throws FormatException {
    dictionary = new double[size];
    values.doubles(dictionary, 0, size);
  }

  @Override
  void lookUp(int[] indices, double[] to, int offset, int count) {
    for (int i = 0; i < count; i++) {
      to[offset + i] = dictionary[indices[i]];
    }
  }

  @Override
  void setNull(double[] to, int index) {
    to[index] = Double.NaN;
  }
}
