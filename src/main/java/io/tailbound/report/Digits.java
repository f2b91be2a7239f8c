package io.tailbound.report;

import io.tailbound.input.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Rounds numbers for people, alike in every locale. An absent number is the empty text. */
final class Digits {
  private static final int SIGNIFICANT = 5;
  private static final double SMALLEST_PLAIN = 1e-5;
  private static final double LARGEST_PLAIN = 1e15;

  /** A column with a value of this size is shown in millions, to keep it readable. */
  private static final double IN_MILLIONS = 1e9;

  private Digits() {}

  static boolean present(@Nullable Double value) {
    return value != null && Double.isFinite(value);
  }

  /** Five significant digits, and every digit before the point. */
  static String number(@Nullable Double value) {
    return number(value, SIGNIFICANT);
  }

  static String number(@Nullable Double value, int digits) {
    if (value == null || !present(value)) {
      return "";
    }
    BigDecimal rounded = Decimals.rounded(value, digits);
    if (outOfPlainRange(value)) {
      return Decimals.scientific(rounded);
    }
    return fixed(value, Math.max(rounded.scale(), 0));
  }

  /** Writes every digit. It is for a setting, or a value that the user may type into one. */
  static String whole(@Nullable Double value) {
    return value == null || !present(value)
        ? ""
        : number(value, Decimals.shortest(value).precision());
  }

  /** Four digits and a unit, such as 12.35 bn. */
  static String brief(double value) {
    // Rounded first, so that 999,999.6 takes the unit of 1,000,000.
    double size = present(value) ? Decimals.rounded(value, 4).abs().doubleValue() : 0;
    if (size < 1e6 || outOfPlainRange(value)) {
      return number(value, 4);
    }
    return size < 1e9 ? number(value / 1e6, 4) + " m" : number(value / 1e9, 4) + " bn";
  }

  static String count(long value) {
    return Numbers.count(value);
  }

  /** Such as "1 scan" or "2 scans". */
  static String count(long value, String noun) {
    return count(value) + " " + noun + (value == 1 ? "" : "s");
  }

  static String percent(@Nullable Double share) {
    if (share == null || !present(share * 100)) {
      return "";
    }
    double size = Math.abs(share);
    boolean extreme = size != 0 && (size < 1e-9 || size > 1e4);
    return (extreme ? number(share * 100, 2) : fixed(share * 100, 1)) + "%";
  }

  /** A probability that the user set, such as 99.95%. */
  static String level(double probability) {
    return Decimals.shortest(probability).movePointRight(2).toPlainString() + "%";
  }

  static String signed(String digits) {
    return digits.isEmpty() || digits.equals("0") || digits.startsWith("-") ? digits : "+" + digits;
  }

  /**
   * A format for a column, with one number of decimals so that the digits line up. The largest
   * value gets five significant digits. A value that would then show fewer than two gets two.
   */
  static Function<@Nullable Double, String> fitting(List<@Nullable Double> column) {
    double largest =
        column.stream()
            .filter(Digits::present)
            .mapToDouble(value -> Math.abs(Objects.requireNonNull(value)))
            .max()
            .orElse(0);
    if (largest == 0 || outOfPlainRange(largest)) {
      return Digits::number;
    }
    double unit = largest < IN_MILLIONS ? 1 : 1e6;
    int exponent = Decimals.exponent(Decimals.rounded(largest / unit, SIGNIFICANT - 1));
    int decimals = Math.max(SIGNIFICANT - 1 - exponent, 0);
    double twoDigits = Math.pow(10, 1 - decimals);
    return value -> {
      if (value == null || !present(value) || Math.abs(value) < unit * twoDigits / 1000) {
        return number(value, 2);
      }
      double scaled = value / unit;
      return (Math.abs(scaled) < twoDigits ? number(scaled, 2) : fixed(scaled, decimals))
          + (unit == 1 ? "" : " m");
    };
  }

  private static boolean outOfPlainRange(double value) {
    double size = Math.abs(value);
    return size != 0 && (size < SMALLEST_PLAIN || size >= LARGEST_PLAIN);
  }

  /** So many decimals, with the thousands grouped. */
  static String fixed(double value, int decimals) {
    BigDecimal rounded = Decimals.shortest(value).setScale(decimals, RoundingMode.HALF_EVEN);
    StringBuilder text = new StringBuilder(rounded.toPlainString());
    int first = rounded.signum() < 0 ? 1 : 0;
    for (int at = text.length() - (decimals == 0 ? 0 : decimals + 1) - 3; at > first; at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }
}
