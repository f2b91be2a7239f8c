package io.tailbound.input;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import io.tailbound.input.Value.Mapping;
import io.tailbound.input.Value.Scalar;
import io.tailbound.input.Value.Sequence;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Parses strict JSON, since the YAML library refuses JSON that is indented by tabs. */
final class JsonParser {
  private final JsonReader reader;
  private final String file;
  private int values;

  private JsonParser(Reader text, String file) {
    this.reader = new JsonReader(text);
    this.file = file;
    reader.setStrictness(Strictness.STRICT);
  }

  /** The value, or null if the text is not JSON. */
  static @Nullable Value parse(String text, String file) {
    JsonParser parser = new JsonParser(new StringReader(text), file);
    try {
      return parser.ifLast(parser.value(0));
    } catch (IOException notJson) {
      return null;
    }
  }

  /** Reads the given keys of an object, and skips the rest. Returns null if it is not an object. */
  static @Nullable Value excerpt(Reader text, Set<String> keys, String file) {
    JsonParser parser = new JsonParser(text, file);
    try {
      boolean isObject = parser.reader.peek() == JsonToken.BEGIN_OBJECT;
      return isObject ? parser.ifLast(parser.mapping(0, keys::contains)) : null;
    } catch (IOException notJson) {
      return null;
    }
  }

  private @Nullable Value ifLast(Value root) throws IOException {
    return reader.peek() == JsonToken.END_DOCUMENT ? root : null;
  }

  private Value value(int depth) throws IOException {
    if (depth > Value.MAX_DEPTH) {
      throw Value.tooDeep(file);
    }
    if (++values > Value.MAX_VALUES) {
      throw Value.tooMany(file);
    }
    return switch (reader.peek()) {
      case BEGIN_OBJECT -> mapping(depth, key -> true);
      case BEGIN_ARRAY -> sequence(depth);
      case STRING -> new Scalar(file, reader.nextString(), true);
      case NUMBER -> new Scalar(file, reader.nextString(), false);
      case BOOLEAN -> new Scalar(file, String.valueOf(reader.nextBoolean()), false);
      default -> {
        reader.nextNull();
        yield new Scalar(file, "null", false);
      }
    };
  }

  private Sequence sequence(int depth) throws IOException {
    List<Value> items = new ArrayList<>();
    reader.beginArray();
    while (reader.hasNext()) {
      items.add(value(depth + 1));
    }
    reader.endArray();
    return new Sequence(file, items);
  }

  private Mapping mapping(int depth, Predicate<String> wanted) throws IOException {
    Map<String, Value> entries = new LinkedHashMap<>();
    reader.beginObject();
    while (reader.hasNext()) {
      String key = reader.nextName();
      if (!wanted.test(key)) {
        reader.skipValue();
      } else if (entries.put(key, value(depth + 1)) != null) {
        throw Value.repeatedKey(file, key);
      }
    }
    reader.endObject();
    return new Mapping(file, entries);
  }
}
