package io.tailbound.input;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** A parsed YAML or JSON value. A scalar stays text until its reader says what it must be. */
sealed interface Value {
  /** The deepest nesting that a document may have. */
  int MAX_DEPTH = 32;

  /** The most values that a document may hold, counting those that aliases repeat. */
  int MAX_VALUES = 2_000_000;

  /** Where the value was written: a file, with the line if that is known, or an option. */
  String origin();

  /**
   * Text, a number, a truth value or null.
   *
   * @param quoted whether it is text whatever it spells
   */
  record Scalar(String origin, String text, boolean quoted) implements Value {
    private static final Set<String> NULLS = Set.of("null", "Null", "NULL", "~");

    boolean isNull() {
      return !quoted && NULLS.contains(text);
    }

    /** Whether nothing at all follows the key. */
    boolean isBlank() {
      return !quoted && text.isEmpty();
    }
  }

  /** A list. */
  record Sequence(String origin, List<Value> items) implements Value {}

  /** Keys and their values, in the order written. */
  record Mapping(String origin, Map<String, Value> entries) implements Value {}

  static InputException tooDeep(String origin) {
    return new InputException(
        origin + ": the nesting is deeper than " + MAX_DEPTH + " levels. Check the brackets.");
  }

  static InputException tooMany(String origin) {
    return new InputException(
        "%s: there are more than %s values, counting what aliases repeat. Use fewer."
            .formatted(origin, MAX_VALUES));
  }

  static InputException repeatedKey(String origin, String key) {
    return new InputException(
        origin + ": the key " + Names.quote(key) + " is repeated. " + advice(key, "Keep one."));
  }

  /**
   * Adds a hint to the advice if the key looks like the end of a number. Between braces a comma
   * ends a value, so YAML reads {max: 12,000} as max 12 and a second key, 000.
   */
  static String advice(String key, String otherwise) {
    return key.matches("0\\d*|\\d{1,3}(\\.\\d+)?%?")
        ? otherwise + " If a comma has split a number, write it as 12_000_000 or 0.5."
        : otherwise;
  }
}
