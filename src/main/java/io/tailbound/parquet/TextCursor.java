package io.tailbound.parquet;

import java.util.Arrays;

/** Reads text as codes in a {@link TextDictionary}, with no object made for a row. */
public final class TextCursor extends ColumnCursor<int[]> {
  /** The code that a null gives. */
  public static final int NULL = -1;

  private static final int UNSEEN = -1;

  private final TextDictionary dictionary;

  /** The chunk's own dictionary: its values end to end, and where each starts. */
  private byte[] stored = {};

  private int[] starts = {0};

  /** The code of each stored value. It is found on first use, since some may be in no row. */
  private int[] codes = {};

  private int generation;

  TextCursor(PageDecoder pages, TextDictionary dictionary) {
    super(pages);
    this.dictionary = dictionary;
  }

  @Override
  void decode(PlainValues values, int[] to, int offset, int count) throws FormatException {
    for (int i = 0; i < count; i++) {
      int length = values.nextLength();
      to[offset + i] = dictionary.code(values.array(), values.take(length), length);
    }
  }

  @Override
  void keepDictionary(PlainValues values, int size) throws FormatException {
    stored = new byte[size == 0 ? 0 : values.remainingBytes()];
    starts = new int[size + 1];
    for (int i = 0; i < size; i++) {
      int length = values.nextLength();
      System.arraycopy(values.array(), values.take(length), stored, starts[i], length);
      starts[i + 1] = starts[i] + length;
    }
    codes = new int[size];
    forgetCodes();
  }

  @Override
  void lookUp(int[] indices, int[] to, int offset, int count) {
    if (generation != dictionary.generation()) {
      forgetCodes();
    }
    for (int i = 0; i < count; i++) {
      int index = indices[i];
      if (codes[index] == UNSEEN) {
        codes[index] = dictionary.code(stored, starts[index], starts[index + 1] - starts[index]);
      }
      to[offset + i] = codes[index];
    }
  }

  @Override
  void setNull(int[] to, int index) {
    to[index] = NULL;
  }

  private void forgetCodes() {
    Arrays.fill(codes, UNSEEN);
    generation = dictionary.generation();
  }
}
