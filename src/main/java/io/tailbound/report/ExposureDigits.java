package io.tailbound.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Rounds the exposures in one table. A share in whole steps keeps all its digits, and gains none.
 */
final class ExposureDigits {
  /** An exposure in force with more decimals than this was not typed, and is rounded. */
  private static final int MOST_DECIMALS = 8;

  private final Function<@Nullable Double, String> rounded;
  private final int decimals;

  ExposureDigits(List<LineRow> lines) {
    List<@Nullable Double> all = new ArrayList<>();
    int needed = 0;
    for (LineRow line : lines) {
      for (Double exposure : new Double[] {line.figures().exposure(), line.current()}) {
        all.add(exposure);
        if (exposure != null && isClean(line, exposure)) {
          needed = Math.max(needed, Decimals.shortest(exposure).scale());
        }
      }
    }
    rounded = Digits.fitting(all);
    decimals = needed;
  }

  /**
   * Writes a line's exposure, or an amount in the same unit, such as its change. A sum has no line,
   * and shows nothing.
   */
  String show(@Nullable LineRow line, Function<LineRow, @Nullable Double> figure) {
    if (line == null) {
      return "";
    }
    Double amount = figure.apply(line);
    return amount != null && isClean(line, amount)
        ? Digits.fixed(amount, Math.max(decimals, Decimals.shortest(amount).scale()))
        : rounded.apply(amount);
  }

  private static boolean isClean(LineRow line, double amount) {
    return line.terms().step() > 0
        && amount != 0
        && Double.isFinite(amount)
        && Decimals.shortest(amount).scale() <= MOST_DECIMALS;
  }
}
