package io.tailbound.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a stored table, column by column and with no object for a cell. One thread fills it
 * again and again. Its columns are those of a {@link io.tailbound.source.Projection}.
 */
public final class RowBlock {
  /** The most rows that it holds. A few columns of so many stay in the processor's cache. */
  public static final int ROWS = 2048;

  private static final long EMPTY_BITS = 0x7ff8_0000_e3b7_0000L;

  /** An empty cell among numbers. It is a NaN of its own, so that a message can tell them apart. */
  public static final double EMPTY = Double.longBitsToDouble(EMPTY_BITS);

  private final List<? extends CodedColumn> keys;
  private final double[][] numbers;
  private int size;

  public RowBlock(List<? extends CodedColumn> keys, int numbers) {
    this.keys = keys;
    this.numbers = new double[numbers][ROWS];
  }

  public CodedColumn key(int column) {
    return keys.get(column);
  }

  List<CodedColumn> keys(int first, int count) {
    return List.copyOf(keys.subList(first, first + count));
  }

  public double[] numbers(int column) {
    return numbers[column];
  }

  public int size() {
    return size;
  }

  public void setSize(int size) {
    this.size = size;
  }

  /** A number as a message shows it, which is null for an empty cell. */
  static @Nullable Double boxed(double number) {
    return Double.doubleToRawLongBits(number) == EMPTY_BITS ? null : number;
  }

  /** Keeps only these rows, which ascend. */
  void keep(int[] rows, int count) {
    for (CodedColumn key : keys) {
      for (int i = 0; i < count; i++) {
        key.codes[i] = key.codes[rows[i]];
      }
    }
    for (double[] column : numbers) {
      for (int i = 0; i < count; i++) {
        column[i] = column[rows[i]];
      }
    }
    size = count;
  }
}
