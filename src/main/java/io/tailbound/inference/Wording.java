package io.tailbound.inference;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Numbers and lists as messages spell them. */
public final class Wording {
  private static final int DIGITS = 6;
  private static final int MOST_NAMES = 8;

  private Wording() {}

  public static String number(double value) {
    return number(value, RoundingMode.HALF_EVEN);
  }

  /** With no separators, so that it can be pasted into a problem file. */
  public static String number(double value, RoundingMode rounding) {
    BigDecimal rounded = round(value, DIGITS, rounding).stripTrailingZeros();
    return Math.abs(rounded.scale()) <= 15 ? rounded.toPlainString() : rounded.toString();
  }

  public static BigDecimal round(double value, int digits, RoundingMode rounding) {
    return BigDecimal.valueOf(value).round(new MathContext(digits, rounding));
  }

  public static String names(List<String> names) {
    List<String> shown =
        new ArrayList<>(names.stream().limit(MOST_NAMES).map(name -> "'" + name + "'").toList());
    if (names.size() > MOST_NAMES) {
      shown.add(names.size() - MOST_NAMES + " more");
    }
    int last = shown.size() - 1;
    return last < 1
        ? String.join("", shown)
        : String.join(", ", shown.subList(0, last)) + " and " + shown.get(last);
  }
}
