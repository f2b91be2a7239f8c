package io.tailbound.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Spells a double so that it reads back exactly. Double.toString would differ between JDKs. */
final class Decimals {
  /** Any decimal of this many digits survives a double, so shorter ones are found here too. */
  private static final int SAFE_DIGITS = 15;

  private Decimals() {}

  /** The value must be finite. Whole numbers keep a ".0", so readers always infer one type. */
  static String exact(double value) {
    BigDecimal shortest = shortest(value);
    int exponent = exponent(shortest);
    if (exponent < -5 || exponent > SAFE_DIGITS) {
      return scientific(shortest);
    }
    return shortest.setScale(Math.max(shortest.scale(), 1)).toPlainString();
  }

  static BigDecimal shortest(double value) {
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
