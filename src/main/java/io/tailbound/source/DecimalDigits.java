package io.tailbound.source;

import io.tailbound.input.Numbers;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.stream.LongStream;

/**
 * Gathers the digits of one decimal number as its end is sought, and rounds them to a double. A
 * library's parser would have to read them a second time, which is most of the cost of a CSV file.
 */
final class DecimalDigits {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** A double holds each of these exactly. */
  private static final long[] POWERS_OF_FIVE =
      LongStream.iterate(1, p -> 5 * p).limit(23).toArray();

  private static final double[] RECIPROCALS =
      LongStream.of(POWERS_OF_FIVE).mapToDouble(five -> 1 / (double) five).toArray();

  private static final long[] POWERS_OF_TEN = LongStream.iterate(1, p -> 10 * p).limit(9).toArray();

  /** A long holds any number of so many digits. */
  private static final int MOST_DIGITS = 18;

  private static final long LEADING_BIT = 1L << 52;

  private long whole;

  /** The digits in {@link #whole}, not counting its leading zeros. */
  private int count;

  void clear() {
    whole = 0;
    count = 0;
  }

  /** Adds the digits that start here, and returns where they stop. */
  int take(byte[] bytes, int start) {
    int at = start;
    while (at <= bytes.length - Long.BYTES) {
      // Each digit becomes its value, and the high half of any other byte is marked.
      long values = (long) WORDS.get(bytes, at) ^ 0x3030303030303030L;
      long others = (values | (values + 0x0606060606060606L)) & 0xf0f0f0f0f0f0f0f0L;
      int digits = Long.numberOfTrailingZeros(others) >>> 3;
      if (digits > 0) {
        add(eightDigits(values << (Long.SIZE - Byte.SIZE * digits)), digits);
      }
      at += digits;
      if (digits < Long.BYTES) {
        return at;
      }
    }
    for (; at < bytes.length && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
      add(bytes[at] - '0', 1);
    }
    return at;
  }

  /** The nearest double if so many of the digits are decimals, or NaN if that is hard to tell. */
  double nearest(int decimals) {
    if (count > MOST_DIGITS || decimals >= POWERS_OF_FIVE.length) {
      return Double.NaN;
    }
    if (Math.max(count, decimals) <= Numbers.EXACT_DIGITS) {
      return Numbers.exact(whole, decimals);
    }
    // The number is whole / five, halved for each decimal. The estimate of that quotient, as
    // significand / 2^shift, is off by a few units in its last place.
    long five = POWERS_OF_FIVE[decimals];
    double estimate = (double) whole * RECIPROCALS[decimals];
    int shift = 52 - Math.getExponent(estimate);
    if (shift < 0 || shift >= Long.SIZE) {
      return Double.NaN;
    }
    long significand = (Double.doubleToRawLongBits(estimate) & (LEADING_BIT - 1)) | LEADING_BIT;
    // Both terms overflow, but their difference is small, and so it is exact.
    long remainder = (whole << shift) - significand * five;
    long units = (long) Math.rint((double) remainder * RECIPROCALS[decimals]);
    significand += units;
    boolean nearest = 2 * Math.abs(remainder - units * five) < five;
    // At a power of two the spacing of doubles changes.
    return nearest && significand > LEADING_BIT && significand < 2 * LEADING_BIT
        ? significand
            * Double.longBitsToDouble((long) (Double.MAX_EXPONENT - shift - decimals) << 52)
        : Double.NaN;
  }

  private void add(long value, int digits) {
    if (count > 0) {
      count += digits;
    } else {
      while (count < digits && value >= POWERS_OF_TEN[count]) {
        count++;
      }
    }
    whole = whole * POWERS_OF_TEN[digits] + value;
  }

  /** Joins eight digits, the first of them in the lowest byte, in pairs and then in fours. */
  private static long eightDigits(long values) {
    long pairs = (values * 10 + (values >>> 8)) & 0x00ff00ff00ff00ffL;
    long fours = (pairs * 100 + (pairs >>> 16)) & 0x0000ffff0000ffffL;
    return (fours * 10_000 + (fours >>> 32)) & 0xffffffffL;
  }
}
