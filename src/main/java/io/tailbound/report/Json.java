package io.tailbound.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import io.tailbound.result.Interval;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A JSON object that keeps its keys in order, and holds null for NaN and the infinities. */
final class Json {
  private static final Gson FILE =
      new GsonBuilder().serializeNulls().disableHtmlEscaping().setPrettyPrinting().create();
  private static final Gson SCRIPT = new GsonBuilder().serializeNulls().create();

  private final JsonObject object = new JsonObject();

  /**
   * Takes a number, text, boolean, enum, interval or Json, or a list, map or record of these. A
   * record's keys are the names of its components in snake case, so renaming a component renames a
   * key of the files. ReleaseCommandsTest fails if that happens.
   */
  Json put(String key, @Nullable Object value) {
    object.add(key, element(value));
    return this;
  }

  Json putAll(Json other) {
    other.object.asMap().forEach(object::add);
    return this;
  }

  String toFile() {
    return FILE.toJson(object) + "\n";
  }

  /** One line with every angle bracket escaped, so that no name can end a script element. */
  String toScript() {
    return SCRIPT.toJson(object);
  }

  /** A constant as files spell it, such as max-result. */
  static String spelling(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  private static JsonElement element(@Nullable Object value) {
    if (value == null) {
      return JsonNull.INSTANCE;
    } else if (value instanceof Double real) {
      // A parsed number keeps its spelling.
      return real.isNaN() || real.isInfinite()
          ? JsonNull.INSTANCE
          : JsonParser.parseString(Decimals.exact(real));
    } else if (value instanceof Number count) {
      return new JsonPrimitive(count);
    } else if (value instanceof Boolean flag) {
      return new JsonPrimitive(flag);
    } else if (value instanceof Enum<?> constant) {
      return new JsonPrimitive(spelling(constant));
    } else if (value instanceof Json json) {
      return json.object;
    } else if (value instanceof Interval interval) {
      return Digits.present(interval.high() - interval.low())
          ? element(List.of(interval.low(), interval.high()))
          : JsonNull.INSTANCE;
    } else if (value instanceof Record components) {
      return components(components);
    } else if (value instanceof Map<?, ?> entries) {
      Json json = new Json();
      entries.forEach((key, entry) -> json.put(String.valueOf(key), entry));
      return json.object;
    } else if (value instanceof Iterable<?> items) {
      JsonArray array = new JsonArray();
      items.forEach(item -> array.add(element(item)));
      return array;
    }
    return new JsonPrimitive((String) value);
  }

  private static JsonElement components(Record value) {
    Json json = new Json();
    for (RecordComponent component : value.getClass().getRecordComponents()) {
      String key = component.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
      try {
        json.put(key, component.getAccessor().invoke(value));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Only a public record can be written as JSON", e);
      }
    }
    return json.object;
  }
}
