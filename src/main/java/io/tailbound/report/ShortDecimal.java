package io.tailbound.report;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * Finds what {@link Decimals#shortest} does for most doubles, in double arithmetic. A book of
 * 100,000 lines has a million figures, and exact decimal arithmetic takes microseconds for each.
 */
final class ShortDecimal {
  /** Between these, the power of ten that gives a value 17 digits is itself an exact double. */
  private static final double LEAST = 1e-5;

  private static final double MOST = 1e15;
  private static final double SEVENTEEN_DIGITS = 1e16;

  /** Multiplying by 2^27 + 1 splits a double into halves whose products are exact (Dekker). */
  private static final double SPLITTER = (1 << 27) + 1;

  /** A choice that is this close, in units of the 17th digit, is left to exact arithmetic. */
  private static final double DOUBT = 1e-6;

  private ShortDecimal() {}

  /** The decimal without trailing zeros, or null if this way cannot be sure of it. */
  static @Nullable BigDecimal of(double value) {
    double size = Math.abs(value);
    if (size < MOST && value == (long) value) {
      return stripped((long) value, 0);
    }
    // Below a power of two the doubles lie closer together than above it.
    if (!(size >= LEAST && size < MOST) || size == Math.scalb(1.0, Math.getExponent(size))) {
      return null;
    }
    int scale = 0;
    double power = 1;
    for (; size * power <= SEVENTEEN_DIGITS; scale++) {
      power *= 10;
    }
    double high = size * power;
    double low = productError(size, power, high);
    double reach = Math.ulp(size) / 2 * power;
    for (int unit = 100; unit >= 1; unit /= 10) {
      long whole = (long) high;
      double rest = (whole % unit + low) / unit;
      double distance = Math.abs(rest - Math.rint(rest)) * unit;
      if (Math.abs(distance - reach) < DOUBT || unit / 2.0 - distance < DOUBT) {
        return null;
      }
      if (distance < reach) {
        long digits = (whole / unit + (long) Math.rint(rest)) * unit;
        return stripped(value < 0 ? -digits : digits, scale);
      }
    }
    return null;
  }

  /** What rounding took from the product of a and b. */
  private static double productError(double a, double b, double product) {
    double aHigh = SPLITTER * a - (SPLITTER * a - a);
    double bHigh = SPLITTER * b - (SPLITTER * b - b);
    double aLow = a - aHigh;
    double bLow = b - bHigh;
    return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
  }

  private static BigDecimal stripped(long digits, int scale) {
    return BigDecimal.valueOf(digits, scale).stripTrailingZeros();
  }
}
