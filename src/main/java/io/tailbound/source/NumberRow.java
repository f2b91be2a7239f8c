package io.tailbound.source;

import java.util.AbstractList;
import org.jspecify.annotations.Nullable;

/** A parsed row whose values are all numbers. They are boxed only if they are read as a list. */
public final class NumberRow extends AbstractList<@Nullable Object> {
  private final double[] numbers;

  NumberRow(double[] numbers) {
    this.numbers = numbers;
  }

  public void copyTo(double[] target, int offset) {
    System.arraycopy(numbers, 0, target, offset, numbers.length);
  }

  @Override
  public Double get(int index) {
    return numbers[index];
  }

  @Override
  public int size() {
    return numbers.length;
  }
}
