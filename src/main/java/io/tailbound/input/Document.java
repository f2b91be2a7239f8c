package io.tailbound.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads YAML 1.2 or JSON of bounded size, nesting and aliases. */
public final class Document {
  private Document() {}

  /**
   * Reads a file, or the JSON or YAML that stands in place of its location.
   *
   * @param overrides settings to replace, each as {@code limits.capital.max=120}
   */
  public static Node read(String locationOrInline, FileAccess files, List<String> overrides) {
    Node root =
        isInline(locationOrInline)
            ? parse(locationOrInline, "the inline JSON")
            : parse(Decoding.read(locationOrInline, files), locationOrInline, locationOrInline);
    return root.with(overrides);
  }

  /**
   * Parses text that is in no file, so that its relative paths stay as they are.
   *
   * @param label what messages call the text
   */
  public static Node parse(String text, String label) {
    if (text.length() > Decoding.MAX_BYTES || text.getBytes(UTF_8).length > Decoding.MAX_BYTES) {
      throw new InputException(label + " is larger than 10 MB, the most that is read.");
    }
    return parse(text, label, null);
  }

  private static Node parse(String text, String label, @Nullable String location) {
    Value root = value(text, label);
    if (root instanceof Value.Scalar scalar && scalar.isBlank()) {
      throw new InputException(label + " is empty. Write its settings as YAML or JSON.");
    }
    return new Node(root, "", location);
  }

  /** Reads the given keys of a UTF-8 JSON object of any size. Returns null for other bytes. */
  public static @Nullable Node excerpt(byte[] json, Set<String> keys, String label) {
    Reader text = new InputStreamReader(new ByteArrayInputStream(json), UTF_8);
    Value root = JsonParser.excerpt(text, keys, label);
    return root == null ? null : new Node(root, "", null);
  }

  /** Whether an argument is a document itself, rather than the location of one. */
  public static boolean isInline(String argument) {
    return Names.trim(argument).startsWith("{");
  }

  static Value value(String text, String label) {
    if (Names.trim(text).startsWith("```")) {
      throw new InputException(label + " starts with a Markdown fence. Remove the ``` lines.");
    }
    Value json = isInline(text) ? JsonParser.parse(text, label) : null;
    return json != null ? json : YamlParser.parse(text, label);
  }
}
