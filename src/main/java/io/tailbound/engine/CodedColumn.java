package io.tailbound.engine;

import org.jspecify.annotations.Nullable;

/**
 * A column of a {@link RowBlock} whose cells are numbered from 0. A cell keeps its code from block
 * to block, so a rule on cells is worked out once for each distinct cell, and not for each row.
 */
public abstract class CodedColumn {
  /** The code of an empty cell. */
  public static final int EMPTY = -1;

  /** The code of each row's cell. */
  public final int[] codes = new int[RowBlock.ROWS];

  /** How many codes there are so far. */
  protected abstract int size();

  /** A String, Long, Float or Double. */
  protected abstract Object stored(int code);

  /** Starts the numbering again. */
  protected abstract void forget();

  /** Whether the column is stored as whole numbers. */
  boolean isWhole() {
    return false;
  }

  /** The cell of such a column. */
  long whole(int code) {
    return (Long) stored(code);
  }

  final @Nullable Object cell(int code) {
    return code == EMPTY ? null : stored(code);
  }
}
