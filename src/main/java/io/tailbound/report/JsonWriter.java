package io.tailbound.report;

import io.tailbound.result.Interval;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes the values that {@link Json#put} takes as text. */
final class JsonWriter {
  /** In a longer list each item is on one line, which nearly halves the file of a large book. */
  private static final int LONGEST_SPREAD = 1000;

  /** The text is kept in pieces of about this length, so that it is copied only once. */
  private static final int PIECE = 1 << 16;

  /** In place of a depth, it says that a value is written on one line, with no spaces. */
  private static final int COMPACT = -1;

  private final List<String> pieces = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private final boolean inScript;

  private JsonWriter(boolean inScript) {
    this.inScript = inScript;
  }

  static String file(Map<String, ?> entries) {
    JsonWriter writer = new JsonWriter(false);
    writer.object(entries, 0);
    writer.text.append('\n');
    return writer.finish();
  }

  static String script(Map<String, ?> entries) {
    JsonWriter writer = new JsonWriter(true);
    writer.object(entries, COMPACT);
    return writer.finish();
  }

  private String finish() {
    pieces.add(text.toString());
    return String.join("", pieces);
  }

  private void value(@Nullable Object value, int depth) {
    if (value instanceof Double real) {
      text.append(Digits.present(real) ? Decimals.exact(real) : "null");
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      text.append(value);
    } else if (value instanceof String words) {
      string(words);
    } else if (value instanceof Enum<?> constant) {
      string(Json.spelling(constant));
    } else if (value instanceof Json json) {
      object(json.entries(), depth);
    } else if (value instanceof Interval ends) {
      boolean present = Digits.present(ends.high() - ends.low());
      value(present ? List.of(ends.low(), ends.high()) : null, depth);
    } else if (value instanceof Record record) {
      object(components(record), depth);
    } else if (value instanceof Map<?, ?> entries) {
      object(entries, depth);
    } else {
      array((Collection<?>) value, depth);
    }
  }

  private void object(Map<?, ?> entries, int depth) {
    int inner = depth == COMPACT ? COMPACT : depth + 1;
    char before = '{';
    for (Map.Entry<?, ?> entry : entries.entrySet()) {
      text.append(before);
      newLine(inner);
      string(String.valueOf(entry.getKey()));
      text.append(depth == COMPACT ? ":" : ": ");
      value(entry.getValue(), inner);
      before = ',';
    }
    close(entries.isEmpty() ? "{}" : "}", depth);
  }

  private void array(Collection<?> items, int depth) {
    int inner = depth == COMPACT ? COMPACT : depth + 1;
    char before = '[';
    for (Object item : items) {
      text.append(before);
      newLine(inner);
      value(item, items.size() > LONGEST_SPREAD ? COMPACT : inner);
      before = ',';
      if (text.length() > PIECE) {
        pieces.add(text.toString());
        text.setLength(0);
      }
    }
    close(items.isEmpty() ? "[]" : "]", depth);
  }

  /** The end is one bracket, or both if nothing stands between them. */
  private void close(String end, int depth) {
    newLine(end.length() == 1 ? depth : COMPACT);
    text.append(end);
  }

  private void newLine(int depth) {
    if (depth != COMPACT) {
      text.append('\n');
      for (int level = 0; level < depth; level++) {
        text.append("  ");
      }
    }
  }

  private void string(String words) {
    text.append('"');
    int plain = 0;
    while (plain < words.length() && !needsEscape(words.charAt(plain))) {
      plain++;
    }
    if (plain == words.length()) {
      text.append(words);
    } else {
      words.chars().forEach(c -> escaped((char) c));
    }
    text.append('"');
  }

  /** JavaScript once took the separators of lines and paragraphs for the ends of lines. */
  private boolean needsEscape(char c) {
    boolean markup = inScript && "<>&='".indexOf(c) >= 0;
    return c < ' ' || c == '"' || c == '\\' || c == '\u2028' || c == '\u2029' || markup;
  }

  private void escaped(char c) {
    int named = "\"\\\b\f\n\r\t".indexOf(c);
    if (named >= 0) {
      text.append('\\').append("\"\\bfnrt".charAt(named));
    } else if (needsEscape(c)) {
      text.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
    } else {
      text.append(c);
    }
  }

  private static Map<String, @Nullable Object> components(Record value) {
    Map<String, @Nullable Object> entries = new LinkedHashMap<>();
    for (RecordComponent component : value.getClass().getRecordComponents()) {
      String key = component.getName().replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
      try {
        entries.put(key, component.getAccessor().invoke(value));
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("Only a public record can be written as JSON", e);
      }
    }
    return entries;
  }
}
