package io.tailbound.parquet;

/** Reads a column of lists of numbers, or of MLlib vectors, a row at a time. */
public sealed interface VectorCursor permits ListCursor, MllibCursor {
  /** The length that a null row gives. */
  int NULL = -1;

  /** A longer row is refused, since a few corrupt bytes can claim billions of elements. */
  int MAX_LENGTH = 1 << 20;

  /**
   * Moves to the next row, of which there must be one.
   *
   * @return its length, or {@link #NULL}
   * @throws io.tailbound.input.InputException if the file is corrupt
   */
  int next();

  /**
   * An array that starts with the row's elements, until the next move. A null element is NaN, and a
   * sparse vector has its zeros filled in.
   */
  double[] values();

  /** Passes over rows, at the cost of reading them. */
  default void skip(long rows) {
    for (long row = 0; row < rows; row++) {
      next();
    }
  }
}
