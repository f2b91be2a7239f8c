package io.tailbound.input;

import io.tailbound.input.Value.Mapping;
import io.tailbound.input.Value.Scalar;
import io.tailbound.input.Value.Sequence;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One {@code --set limits.capital.max=120}: the keys that lead to a setting, and its new value. */
record Setting(List<String> keys, Value value) {
  private static final String ORIGIN = "--set";
  private static final Pattern KEY = Pattern.compile("(?:\"([^\"]++)\"|([^.=]++))([.=])");

  static Setting parse(String text) {
    List<String> keys = new ArrayList<>();
    Matcher key = KEY.matcher(text);
    while (keys.size() < Value.MAX_DEPTH && key.lookingAt()) {
      keys.add(key.group(1) != null ? key.group(1) : key.group(2));
      if (key.group(3).equals("=")) {
        return new Setting(keys, value(Names.trim(text.substring(key.end()))));
      }
      key.region(key.end(), text.length());
    }
    throw new InputException(
        "--set %s: write the keys, = and the value, as in limits.capital.max=120."
            .formatted(Names.quote(text)));
  }

  /**
   * Parses a value as YAML only if it starts with a bracket or is quoted. Anything else is taken as
   * it is, so that a path or a SQL condition needs no escaping.
   */
  private static Value value(String text) {
    return text.matches("(?s)[\\[{].*|\"[^\"]*\"|'[^']*'")
        ? Document.value(text, ORIGIN)
        : new Scalar(ORIGIN, text, false);
  }

  /**
   * Returns a copy of the document with the setting replaced. Nothing is changed in place, since a
   * YAML alias may share the value with another key.
   */
  Value applyTo(Value root) {
    return replace(root, 0);
  }

  private Value replace(Value old, int from) {
    if (from == keys.size()) {
      return value;
    }
    if (old instanceof Sequence list) {
      return replaceItem(list, from);
    }
    if (old instanceof Mapping mapping) {
      return replaceEntry(mapping, from);
    }
    if (old instanceof Scalar scalar && (scalar.isBlank() || scalar.isNull())) {
      return replaceEntry(new Mapping(ORIGIN, Map.of()), from);
    }
    throw error(Names.quote(join(0, from)) + " is a single value. Replace it as a whole.");
  }

  private Value replaceItem(Sequence list, int from) {
    List<Value> items = new ArrayList<>(list.items());
    Names labels =
        Names.of(
            IntStream.range(0, items.size()).mapToObj(i -> Node.label(items.get(i), i)).toList());
    for (int to = keys.size(); to > from; to--) {
      int position = labels.find(join(from, to));
      if (position >= 0) {
        if (to == keys.size() && value instanceof Scalar scalar && scalar.isNull()) {
          items.remove(position);
        } else {
          items.set(position, replace(items.get(position), to));
        }
        return new Sequence(list.origin(), items);
      }
    }
    throw error(labels.whyNot(join(from, Math.max(from + 1, keys.size() - 1)), "name"));
  }

  private Value replaceEntry(Mapping mapping, int from) {
    int to = endOfKey(from);
    Names names = Names.of(mapping.entries().keySet());
    int position = names.find(join(from, to));
    String key = position < 0 ? join(from, to) : names.all().get(position);
    Map<String, Value> entries = new LinkedHashMap<>(mapping.entries());
    entries.put(key, replace(entries.getOrDefault(key, new Scalar(ORIGIN, "", false)), to));
    return new Mapping(mapping.origin(), entries);
  }

  /**
   * Where the key that starts at this part ends. It is usually one part long, but the keys under
   * {@code lines}, {@code sum} and {@code count} are names of lines, which may themselves contain
   * dots.
   */
  private int endOfKey(int from) {
    String parent = from == 0 ? "" : keys.get(from - 1);
    if (keys.get(from).equals("where")) {
      return from + 1;
    }
    return switch (parent) {
      // A constraint may itself have such a name, and is the second part.
      case "sum", "count" -> from > 2 ? keys.size() : from + 1;
      case "lines" -> value instanceof Mapping ? keys.size() : Math.max(from + 1, keys.size() - 1);
      default -> from + 1;
    };
  }

  private String join(int from, int to) {
    return Names.trim(String.join(".", keys.subList(from, to)));
  }

  private InputException error(String reason) {
    return new InputException(ORIGIN + " " + join(0, keys.size()) + ": " + reason);
  }
}
