package io.tailbound.input;

import java.text.Normalizer;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The rule by which {@code where} matches values, in a terms file and in a table of scenarios. */
public final class WantedLabels {

  private WantedLabels() {}

  /**
   * The keys of the values asked for. Each must be among a column's labels, and no other label may
   * be almost the same.
   *
   * @param error makes the exception from the reason, adding where the condition stands
   */
  public static Set<String> keys(
      List<String> values, Collection<String> column, Function<String, InputException> error) {
    Map<String, String> labels = new TreeMap<>();
    column.forEach(label -> labels.put(Names.key(label), label));
    labels.remove("");
    Set<String> wanted = new HashSet<>();
    Set<String> alike = new HashSet<>();
    for (String value : values) {
      if (!labels.containsKey(Names.key(value))) {
        throw error.apply(Names.of(labels.values()).whyNot(value, "value"));
      }
      wanted.add(Names.key(value));
      alike.add(outline(value));
    }
    labels.forEach(
        (key, label) -> {
          if (!wanted.contains(key) && alike.contains(outline(label))) {
            throw error.apply(
                "a row has %s, which is almost a value asked for. Spell them alike, or list both."
                    .formatted(Names.quote(label)));
          }
        });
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
