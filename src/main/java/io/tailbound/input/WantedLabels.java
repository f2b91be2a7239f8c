package io.tailbound.input;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/** The rule by which {@code where} matches values, in a terms file and in a table of scenarios. */
public final class WantedLabels {

  /** One spelling of each of the column's labels, by its key. */
  private final Map<String, String> labels = new TreeMap<>();

  /** The keys that have each outline, in order. */
  private final Map<String, List<String>> byOutline = new HashMap<>();

  /** Takes a column's labels, for any number of conditions on it. */
  public WantedLabels(Collection<String> column) {
    column.forEach(label -> labels.put(Names.key(label), label));
    labels.remove("");
    labels.forEach(
        (key, label) ->
            byOutline.computeIfAbsent(outline(label), first -> new ArrayList<>(1)).add(key));
  }

  /**
   * The keys of the values asked for. Each must be among the labels, and no other label may be
   * almost the same.
   *
   * @param error makes the exception from the reason, adding where the condition stands
   */
  public Set<String> keys(List<String> values, Function<String, InputException> error) {
    Set<String> wanted = new HashSet<>();
    Set<String> alike = new TreeSet<>();
    for (String value : values) {
      if (!labels.containsKey(Names.key(value))) {
        throw error.apply(Names.of(labels.values()).whyNot(value, "value"));
      }
      wanted.add(Names.key(value));
      alike.addAll(byOutline.getOrDefault(outline(value), List.of()));
    }
    for (String key : alike) {
      if (!wanted.contains(key)) {
        throw error.apply(
            "a row has %s, which is almost a value asked for. Spell them alike, or list both."
                .formatted(Names.quote(labels.getOrDefault(key, key))));
      }
    }
    return wanted;
  }

  /**
   * A looser form of a label, in which US equals U.S. and 1 equals 1.0. A row that matches a
   * condition only in this form is probably a slip, which would silently leave the row out.
   */
  private static String outline(String label) {
    String plain = Names.key(Normalizer.normalize(label, Normalizer.Form.NFKC));
    return plain.replaceAll("[.,]0{1,9}$|\\.(?!\\d)|\\s", "");
  }
}
