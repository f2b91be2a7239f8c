package io.tailbound.report;

import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON object that keeps its keys in order, and holds null for NaN and the infinities. */
final class Json {
  private final Map<String, @Nullable Object> entries = new LinkedHashMap<>();

  /**
   * Takes a number, text, boolean, enum, interval or Json, or a list, map or record of these. A
   * record's keys are the names of its components in snake case, so renaming a component renames a
   * key of the files. ReleaseCommandsTest fails if that happens.
   */
  Json put(String key, @Nullable Object value) {
    entries.put(key, value);
    return this;
  }

  Json putAll(Json other) {
    entries.putAll(other.entries);
    return this;
  }

  /** A list whose items are made only as they are written, so that they are never all held. */
  static <T> List<Json> each(List<T> items, Function<T, Json> toJson) {
    return new AbstractList<>() {
      @Override
      public Json get(int index) {
        return toJson.apply(items.get(index));
      }

      @Override
      public int size() {
        return items.size();
      }
    };
  }

  Map<String, @Nullable Object> entries() {
    return entries;
  }

  String toFile() {
    return JsonWriter.file(entries);
  }

  /** One line with every angle bracket escaped, so that no name can end a script element. */
  String toScript() {
    return JsonWriter.script(entries);
  }

  /** A constant as files spell it, such as max-result. */
  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
