package io.tailbound.simulation;

import java.math.BigDecimal;
import java.util.Locale;

/** Numbers as they stand in a sentence. */
final class Words {
  private Words() {}

  static String number(double value) {
    double size = Math.abs(value);
    boolean plain = size == 0 || (size >= 1e-6 && size < 1e15);
    return plain
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
