package io.tailbound.input;

import io.tailbound.input.Value.Mapping;
import io.tailbound.input.Value.Scalar;
import io.tailbound.input.Value.Sequence;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * A value in a {@link Document}, which knows where it stands. Each accessor returns what it is
 * asked for, or throws an {@link InputException} that names the file, the key and the value.
 *
 * <p>A key set to {@code null} counts as absent. A key with nothing after it is an empty list or
 * section. Where a number is expected it is an error, because a template with an unset variable
 * leaves such a key, and taking the default would hide that.
 */
public final class Node {
  private final Value value;
  private final String path;
  private final @Nullable String location;

  Node(Value value, String path, @Nullable String location) {
    this.value = value;
    this.path = path;
    this.location = location;
  }

  public boolean isMap() {
    return value instanceof Mapping;
  }

  public boolean isList() {
    return value instanceof Sequence;
  }

  /** Whether this is a single value that is not left blank. */
  public boolean isText() {
    return value instanceof Scalar scalar && !scalar.isBlank();
  }

  /** Whether this is spelled {@code null} or {@code ~}, without quotes. */
  public boolean isNull() {
    return value instanceof Scalar scalar && scalar.isNull();
  }

  /** Refuses every key but these, suggesting the nearest. Returns this node. */
  public Node allow(String... keys) {
    List<String> allowed = List.of(keys);
    for (Map.Entry<String, Value> entry : mapping().entrySet()) {
      String key = entry.getKey();
      if (!allowed.contains(key)) {
        String advice =
            key.contains(":")
                ? "Put a space after the colon."
                : Value.advice(key, Names.of(allowed).suggestion(key));
        throw new Node(entry.getValue(), path, location)
            .error("unknown key " + Names.quote(key) + ". " + advice);
      }
    }
    return this;
  }

  public boolean has(String key) {
    return find(key) != null;
  }

  /** The value of a key, or null if it is absent. */
  public @Nullable Node find(String key) {
    Value found = mapping().get(key);
    Node child = found == null ? null : child(key, found);
    return child == null || child.isNull() ? null : child;
  }

  /** The value of a key that is required. */
  public Node get(String key) {
    Node child = find(key);
    if (child == null) {
      throw error("the key " + Names.quote(key) + " is missing. Add it.");
    }
    return child;
  }

  /** The value of a key, or an empty section or list if it is absent. */
  public Node section(String key) {
    Node child = find(key);
    return child != null ? child : child(key, new Scalar(value.origin(), "", false));
  }

  /** All keys and their values, in the order written. */
  public Map<String, Node> entries() {
    Map<String, Node> entries = new LinkedHashMap<>();
    mapping().forEach((key, entry) -> entries.put(key, child(key, entry)));
    return entries;
  }

  /** The entries of a list. Anything else stands for a list of one. */
  public List<Node> items() {
    if (!(value instanceof Sequence list)) {
      return isMap() || isText() ? List.of(this) : List.of();
    }
    List<Node> items = new ArrayList<>();
    for (Value item : list.items()) {
      items.add(child(label(item, items.size()), item));
    }
    return items;
  }

  /** The text as it is written, so that 007 and NO stay names. Never empty. */
  public String text() {
    if (!(value instanceof Scalar scalar) || Names.trim(scalar.text()).isEmpty()) {
      throw expected("a value");
    }
    return scalar.text();
  }

  /** The text of a key, or null if it is absent. */
  public @Nullable String text(String key) {
    Node child = find(key);
    return child == null ? null : child.text();
  }

  public List<String> texts() {
    return items().stream().map(Node::text).toList();
  }

  /** The text as a path, where a relative one is relative to the document's file. */
  public String location(FileAccess files) {
    return location == null ? text() : files.resolve(location, text());
  }

  /** A finite number. */
  public double number() {
    if (!isText()) {
      throw expected("a number");
    }
    double number = Numbers.PLAIN.read(text());
    if (Double.isNaN(number)) {
      throw error(Numbers.PLAIN.whyNot(text()) + ". Write it like 12_000_000, 1.2e7, 0.5 or 50%.");
    }
    return number;
  }

  /**
   * A finite number that passes a test.
   *
   * @param rule what completes "must be", such as "above 0"
   */
  public double number(DoublePredicate test, String rule) {
    double number = number();
    if (!test.test(number)) {
      throw expected(rule);
    }
    return number;
  }

  /** A finite number above 0. */
  public double positive() {
    return number(number -> number > 0, "above 0");
  }

  /** The finite number of a key, or the default if it is absent. */
  public double number(String key, double otherwise) {
    Node child = find(key);
    return child == null ? otherwise : child.number();
  }

  /** A whole number from least to most. It may be written 1e6 or 1_000_000. */
  public long whole(long least, long most) {
    double number = number();
    String digits = Names.trim(text()).replace("_", "");
    // The digits are read again, because a double would round a 64-bit seed.
    BigDecimal exact = digits.matches("-?\\d+") ? new BigDecimal(digits) : new BigDecimal(number);
    if (number != Math.rint(number)
        || exact.compareTo(BigDecimal.valueOf(least)) < 0
        || exact.compareTo(BigDecimal.valueOf(most)) > 0) {
      throw expected(
          most == Long.MAX_VALUE && number < most
              ? "a whole number" + (least == Long.MIN_VALUE ? "" : " of at least " + least)
              : "a whole number from " + least + " to " + most);
    }
    return exact.longValueExact();
  }

  /** The whole number of a key, or the default if it is absent. */
  public long whole(String key, long least, long most, long otherwise) {
    Node child = find(key);
    return child == null ? otherwise : child.whole(least, most);
  }

  /** True or false, which may also be written yes or no. */
  public boolean flag() {
    return switch (Names.key(text())) {
      case "true", "yes" -> true;
      case "false", "no" -> false;
      default -> throw expected("true or false");
    };
  }

  /** One of these words, as it is spelled here. Case does not matter, nor _ for -. */
  public String choice(String... words) {
    Names names = Names.of(List.of(words));
    int position = Math.max(names.find(text()), names.find(text().replace('_', '-')));
    if (position < 0) {
      throw error(names.whyNot(text(), "value"));
    }
    return words[position];
  }

  /** The constant that is spelled in lower case with hyphens: max-result for MAX_RESULT. */
  public <E extends Enum<E>> E choice(Class<E> type) {
    String[] words =
        Arrays.stream(type.getEnumConstants())
            .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toArray(String[]::new);
    return type.getEnumConstants()[List.of(words).indexOf(choice(words))];
  }

  /** A copy with settings replaced, each given as {@code limits.capital.max=120}. */
  public Node with(List<String> overrides) {
    Value changed = value;
    for (String override : overrides) {
      changed = Setting.parse(override).applyTo(changed);
    }
    return new Node(changed, path, location);
  }

  /** The file, the line and the keys that lead here, for a message. */
  public String place() {
    return path.isEmpty() ? value.origin() : value.origin() + ": " + path;
  }

  /** An error at this place. The reason is one or more sentences, the first in lower case. */
  public InputException error(String reason) {
    return new InputException(place() + ": " + reason);
  }

  /** An error that says what this must be, such as "a list", and what it is. */
  public InputException expected(String what) {
    String found = isList() ? "a list" : "keys and values";
    if (value instanceof Scalar scalar) {
      found = Names.trim(scalar.text()).isEmpty() ? "nothing" : Names.quote(scalar.text());
    }
    return error("must be " + what + ", but found " + found + ".");
  }

  /** What messages and --set call an entry of a list: its name, or else its position from 1. */
  static String label(Value item, int position) {
    return item instanceof Mapping mapping
            && mapping.entries().get("name") instanceof Scalar name
            && !name.isNull()
            && !name.text().isEmpty()
        ? name.text()
        : String.valueOf(position + 1);
  }

  private Map<String, Value> mapping() {
    if (value instanceof Mapping mapping) {
      return mapping.entries();
    }
    if (isList() || (isText() && !isNull())) {
      throw expected("keys and values, such as {key: value}");
    }
    return Map.of();
  }

  private Node child(String key, Value child) {
    String shown =
        key.length() < 80 && key.chars().allMatch(c -> c >= ' ') ? key : Names.quote(key);
    return new Node(child, path.isEmpty() ? shown : path + "." + shown, location);
  }
}
