package io.tailbound.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * Writes a double so that it reads back exactly. Double.toString is not used, because its digits
 * differ between JDKs, and the same answer should give the same file.
 */
final class Decimals {
  /**
   * Any decimal of up to 15 digits is unchanged by conversion to a double and back. So rounding to
   * 15 digits, and dropping trailing zeros, already finds every shorter form.
   */
  private static final int SAFE_DIGITS = 15;

  private static final double LARGEST_WHOLE = 1e15;

  private Decimals() {}

  /**
   * Writes a finite value. A whole number ends in ".0", so that a reader such as pandas infers the
   * same type for a column whatever its values.
   */
  static String exact(double value) {
    if (Math.abs(value) < LARGEST_WHOLE && value == (long) value) {
      return (long) value + ".0";
    }
    BigDecimal shortest = shortest(value);
    int exponent = exponent(shortest);
    if (exponent < -5 || exponent > SAFE_DIGITS) {
      return scientific(shortest);
    }
    return shortest.setScale(Math.max(shortest.scale(), 1)).toPlainString();
  }

  static BigDecimal shortest(double value) {
    BigDecimal quick = ShortDecimal.of(value);
    return quick == null ? shortestByTrial(value) : quick;
  }

  static BigDecimal shortestByTrial(double value) {
    int digits = SAFE_DIGITS;
    while (Double.parseDouble(rounded(value, digits).toString()) != value) {
      digits++;
    }
    return rounded(value, digits);
  }

  /** Rounds to so many significant digits, and drops the trailing zeros. */
  static BigDecimal rounded(double value, int digits) {
    return new BigDecimal(value, new MathContext(digits, RoundingMode.HALF_EVEN))
        .stripTrailingZeros();
  }

  /** The power of ten of the first digit. */
  static int exponent(BigDecimal value) {
    return value.precision() - value.scale() - 1;
  }

  static String scientific(BigDecimal value) {
    int exponent = exponent(value);
    return value.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
