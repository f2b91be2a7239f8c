package io.tailbound.result;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** A 95% confidence interval. */
public record Interval(double low, double high) implements Serializable {
  public static final double Z_95 = 1.959963984540054;

  /** Null if either is. */
  public static @Nullable Interval around(@Nullable Double value, @Nullable Double stdError) {
    return value == null || stdError == null
        ? null
        : new Interval(value - Z_95 * stdError, value + Z_95 * stdError);
  }

  public boolean contains(double value) {
    return low <= value && value <= high;
  }
}
