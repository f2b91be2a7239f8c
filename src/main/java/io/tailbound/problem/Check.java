package io.tailbound.problem;

/** Guards the records against faults of the program. A user's input is refused before this. */
final class Check {
  private Check() {}

  /** Callers state what must hold, so that NaN fails. */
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
