package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import java.io.IOException;
import java.util.Arrays;

/** Gathers a list's entries into rows. An entry whose repetition level is 0 starts a row. */
final class ListCursor implements VectorCursor {
  private final PageDecoder pages;
  private final DoubleCursor elements;
  private long rowsLeft;

  // The entries that are decoded, of which those from next to count are in no row yet.
  private final double[] entries = new double[ReadBuffers.STEP];
  private final int[] repetitions = new int[ReadBuffers.STEP];
  private final int[] definitions = new int[ReadBuffers.STEP];
  private int next;
  private int count;

  private double[] row = {};

  ListCursor(PageDecoder pages, long rows) {
    this.pages = pages;
    elements = new DoubleCursor(pages);
    rowsLeft = rows;
  }

  @Override
  public int next() {
    pages.requireOpen();
    if (rowsLeft == 0) {
      throw new IllegalStateException("No row remains");
    }
    try {
      require(hasEntry() && repetitions[next] == 0, "the lists do not match the rows");
      int length = takeRow();
      rowsLeft--;
      require(hasEntry() == (rowsLeft > 0), "the lists do not match the rows");
      return length;
    } catch (IOException e) {
      throw pages.failure(e);
    }
  }

  @Override
  public double[] values() {
    return row;
  }

  private int takeRow() throws IOException {
    int element = pages.leaf().elementDefinition();
    if (definitions[next] < element) {
      return definitions[next++] == element - 1 ? 0 : NULL;
    }
    int length = 0;
    do {
      int start = next;
      do {
        require(definitions[next++] >= element, "a page has an impossible level");
      } while (next < count && repetitions[next] != 0);
      length = append(start, length);
    } while (hasEntry() && repetitions[next] != 0);
    return length;
  }

  /** Adds the entries from {@code start} up to the next one to the row, and returns its length. */
  private int append(int start, int length) {
    int longer = length + next - start;
    if (longer > MAX_LENGTH) {
      throw pages.refusal("a list of more than " + MAX_LENGTH + " numbers");
    }
    if (longer > row.length) {
      row = Arrays.copyOf(row, 2 * longer);
    }
    System.arraycopy(entries, start, row, length, next - start);
    return longer;
  }

  /** Whether an entry remains. It decodes more if need be. */
  private boolean hasEntry() throws IOException {
    if (next == count && pages.remaining() > 0) {
      next = 0;
      count = pages.step(ReadBuffers.STEP);
      pages.takeRepetitions(repetitions, count);
      if (elements.takeStep(entries, 0, count) == count) {
        Arrays.fill(definitions, 0, count, pages.leaf().maxDefinition());
      } else {
        System.arraycopy(pages.levels(), 0, definitions, 0, count);
      }
    }
    return next < count;
  }
}
