package io.tailbound.input;

import io.tailbound.input.Value.Mapping;
import io.tailbound.input.Value.Scalar;
import io.tailbound.input.Value.Sequence;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Builds a {@link Document}, or one section of it, key by key. The result is the tree that parsing
 * the same keys would give, so one reader checks both. As in a file, a key may be given only once.
 */
public final class DocumentBuilder {
  private final String label;

  /** Each entry is a finished {@link Value}, a section's builder, or a {@link Sections}. */
  private final Map<String, Object> entries = new LinkedHashMap<>();

  private record Sections(List<DocumentBuilder> items) {}

  /** The label is what messages call the document. */
  public DocumentBuilder(String label) {
    this.label = label;
  }

  /** Sets a key to a number, a truth value or text. Text stays text, even if it spells null. */
  public void set(String key, Object value) {
    put(key, new Scalar(label, value.toString(), true));
  }

  /** Sets a key to a list of names. */
  public void setList(String key, String... names) {
    List<Value> items = new ArrayList<>();
    List.of(names).forEach(name -> items.add(new Scalar(label, name, true)));
    put(key, new Sequence(label, items));
  }

  /** The section under a key, which is made on the first call. */
  public DocumentBuilder section(String key) {
    return open(key, DocumentBuilder.class, () -> new DocumentBuilder(label));
  }

  /** Adds a new section to the list under a key, and returns it. */
  public DocumentBuilder append(String key) {
    DocumentBuilder item = new DocumentBuilder(label);
    open(key, Sections.class, () -> new Sections(new ArrayList<>())).items().add(item);
    return item;
  }

  /** A copy of the document as it stands, which later calls do not change. */
  public Node build() {
    return new Node(mapping(), "", null);
  }

  private void put(String key, Object entry) {
    if (entries.putIfAbsent(key, entry) != null) {
      throw Value.repeatedKey(label, key);
    }
  }

  private <T> T open(String key, Class<T> type, Supplier<T> empty) {
    Object entry = entries.computeIfAbsent(key, absent -> empty.get());
    if (!type.isInstance(entry)) {
      throw Value.repeatedKey(label, key);
    }
    return type.cast(entry);
  }

  private Value mapping() {
    Map<String, Value> values = new LinkedHashMap<>();
    entries.forEach((key, entry) -> values.put(key, value(entry)));
    return new Mapping(label, values);
  }

  private Value value(Object entry) {
    if (entry instanceof Sections list) {
      return new Sequence(label, list.items().stream().map(DocumentBuilder::mapping).toList());
    }
    return entry instanceof DocumentBuilder section ? section.mapping() : (Value) entry;
  }
}
