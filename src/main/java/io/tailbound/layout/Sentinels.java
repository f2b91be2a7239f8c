package io.tailbound.layout;

import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import java.util.List;

/** Numbers such as -999, which some programs write in place of a missing value. */
public final class Sentinels {

  /** As floats, since a table may store them so. In ascending order of size. */
  public static final List<Float> VALUES =
      List.of(
          -99f,
          -99.9f,
          -99.99f,
          -999f,
          -999.9f,
          -999.99f,
          -9999f,
          -9999.9f,
          -9999.99f,
          -99_999f,
          -999_999f,
          -9_999_999f);

  private Sentinels() {}

  public static boolean includes(double value) {
    // This runs on every negative value of a table, so it makes no object.
    for (int i = 0; i < VALUES.size() && (float) value <= VALUES.get(i); i++) {
      if ((float) value == VALUES.get(i)) {
        return true;
      }
    }
    return false;
  }

  /** The value is one that the first of the lines holds. */
  static String warning(double value, List<String> lines) {
    return ("A value such as %s, in %s, looks like a mark for a missing value, but is taken as an"
            + " amount. If it is one, mend those cells or leave their rows out.")
        .formatted(
            Numbers.show(Double.parseDouble(Float.toString((float) value))), Names.list(lines));
  }
}
