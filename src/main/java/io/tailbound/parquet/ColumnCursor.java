package io.tailbound.parquet;

import io.tailbound.parquet.PageDecoder.DictionaryValues;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.BitSet;
import java.util.Objects;

/**
 * Reads the rows of one column of a row group in order, a batch at a time.
 *
 * @param <A> the type of array that it fills
 */
public abstract sealed class ColumnCursor<A> permits DoubleCursor, LongCursor, TextCursor {
  final PageDecoder pages;
  private final BitSet nulls = new BitSet(0);

  /** The number of values in the dictionary, or -1 while none is held. */
  private int dictionarySize = -1;

  private boolean droppedDictionary;

  ColumnCursor(PageDecoder pages) {
    this.pages = pages;
  }

  /**
   * Reads the next rows into an array. That many must remain in the row group.
   *
   * @return how many of them are null
   * @throws io.tailbound.input.InputException if the file is corrupt
   */
  public final int read(A to, int offset, int rows) {
    Objects.checkFromIndexSize(offset, rows, Array.getLength(to));
    requireRows(rows);
    nulls.clear();
    try {
      int done = 0;
      int values = 0;
      while (done < rows) {
        int count = pages.step(rows - done);
        int present = takeStep(to, offset + done, count);
        for (int i = 0; present < count && i < count; i++) {
          nulls.set(done + i, pages.levels()[i] < pages.leaf().maxDefinition());
        }
        values += present;
        done += count;
      }
      return rows - values;
    } catch (IOException e) {
      throw pages.failure(e);
    } catch (ArithmeticException e) {
      throw pages.refusal("a value that does not fit in 64 bits");
    }
  }

  /** Whether a row of the last {@link #read} is null, counting from 0 whatever the offset. */
  public final boolean isNull(int row) {
    return nulls.get(row);
  }

  /** Passes over rows. It reads only the headers of the pages that it passes whole. */
  public final void skip(long rows) {
    requireRows(rows);
    try {
      pages.skip(rows);
    } catch (IOException e) {
      throw pages.failure(e);
    }
  }

  /** Reads the entries of one {@link PageDecoder#step}, and returns how many are values. */
  final int takeStep(A to, int offset, int count) throws IOException {
    int values = pages.takeEntries(count);
    if (values > 0 && pages.isIndexed()) {
      takeIndexed(to, offset, values);
    } else if (values > 0) {
      dropDictionary();
      decode(pages.plain(), to, offset, values);
    }
    if (values < count) {
      spread(to, offset, values, count);
    }
    return values;
  }

  abstract void decode(PlainValues values, A to, int offset, int count) throws FormatException;

  /** Keeps a copy of the dictionary, in place of any earlier one. */
  abstract void keepDictionary(PlainValues values, int size) throws FormatException;

  abstract void lookUp(int[] indices, A to, int offset, int count);

  abstract void setNull(A to, int index);

  private void takeIndexed(A to, int offset, int count) throws IOException {
    if (dictionarySize < 0) {
      DictionaryValues dictionary = pages.readDictionary();
      keepDictionary(dictionary.values(), dictionary.size());
      dictionarySize = dictionary.size();
    }
    int[] indices = pages.takeIndices(count);
    int last = dictionarySize - 1;
    int signs = 0;
    for (int i = 0; i < count; i++) {
      signs |= indices[i] | (last - indices[i]);
    }
    FormatException.require(signs >= 0, "a page points outside the dictionary");
    lookUp(indices, to, offset, count);
  }

  /**
   * Writers give up a dictionary for good once it is full, and it is then as large as a page. It is
   * dropped only once, so that a file which goes back and forth does not read it again and again.
   */
  private void dropDictionary() throws FormatException {
    if (dictionarySize >= 0 && !droppedDictionary) {
      keepDictionary(pages.plain(), 0);
      dictionarySize = -1;
      droppedDictionary = true;
    }
  }

  /** Moves values that lie side by side to their own rows, from the last to the first. */
  private void spread(A to, int offset, int values, int count) {
    int[] levels = pages.levels();
    int defined = pages.leaf().maxDefinition();
    int unplaced = values;
    int row = count;
    while (row > unplaced) {
      int end = row;
      while (levels[row - 1] == defined) {
        row--;
      }
      unplaced -= end - row;
      System.arraycopy(to, offset + unplaced, to, offset + row, end - row);
      setNull(to, offset + --row);
    }
  }

  private void requireRows(long rows) {
    pages.requireOpen();
    long remaining = pages.remaining();
    if (rows < 0 || rows > remaining) {
      throw new IllegalArgumentException(
          "Asked for " + rows + " rows, but " + remaining + " remain");
    }
  }
}
