package io.tailbound.problem;

import io.tailbound.input.InputException;
import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;
import java.util.regex.Pattern;

/** The {@code min} or {@code max} of a bound, limit or constraint, which may be left open. */
enum Side {
  MIN("min", Double.NEGATIVE_INFINITY, "none|-\\.?inf(inity)?"),
  MAX("max", Double.POSITIVE_INFINITY, "none|\\+?\\.?inf(inity)?");

  private final String key;
  private final double open;
  private final Pattern openWords;

  Side(String key, double open, String openWords) {
    this.key = key;
    this.open = open;
    this.openWords = Pattern.compile(openWords);
  }

  /** The infinite value that means no bound on this side. */
  double open() {
    return open;
  }

  boolean isOpen(String text) {
    return openWords.matcher(Names.key(text)).matches();
  }

  double read(Node value) {
    return value.isText() && isOpen(value.text()) ? open : value.number();
  }

  /** This side of a section, which is open if it is absent. */
  double in(Node section) {
    Node value = section.find(key);
    return value == null ? open : read(value);
  }

  static void requireOrder(double min, double max, String place) {
    if (min > max) {
      throw new InputException(
          "%s: min %s is above max %s. Lower min or raise max."
              .formatted(place, Numbers.show(min), Numbers.show(max)));
    }
  }
}
