package io.tailbound.problem;

/**
 * Argument checks for the records of this package. A failure is a bug in tailbound, since the
 * readers refuse bad input first, with a message for the user.
 */
final class Check {
  private Check() {}

  /** The condition says what must hold, not what must not, so that a NaN fails it. */
  static void that(boolean holds, String rule, Object found) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", got " + found);
    }
  }

  static void positive(String name, double value) {
    that(value > 0 && Double.isFinite(value), name + " must be finite and above 0", value);
  }

  static void range(String name, double min, double max) {
    if (!(min <= max && min < Double.POSITIVE_INFINITY && max > Double.NEGATIVE_INFINITY)) {
      throw new IllegalArgumentException(name + " has no value from min " + min + " to max " + max);
    }
  }
}
