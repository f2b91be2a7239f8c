package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Selects lines by the columns of the terms file: {@code {where: {region: [US, Canada]}}}. */
final class Where {
  private Where() {}

  /**
   * Whether a node is a selection by {@code where}. Under {@code sum}, a line that is itself named
   * "where" is not mistaken for one, as its coefficient is a number and not a section.
   */
  static boolean isAt(Node node) {
    return node.isMap() && node.section("where").isMap();
  }

  /** The names of the lines that meet every condition; never none. */
  static List<String> select(Node node, LinesSection terms) {
    Node conditions = node.allow("where").get("where");
    TermsFile file = terms.file();
    if (file == null) {
      throw conditions.error("needs columns to select by. Make 'lines' the path of a CSV file.");
    }
    if (conditions.entries().isEmpty()) {
      throw conditions.error("has no condition. Write one such as {region: US}.");
    }
    List<LineTerms> rows = terms.terms().stream().filter(LineTerms::isRow).toList();
    List<LineTerms> selected = new ArrayList<>(rows);
    Names header = Names.of(file.header());
    for (Map.Entry<String, Node> condition : conditions.entries().entrySet()) {
      int column = header.require(condition.getKey(), "column", condition.getValue()::error);
      Set<String> wanted = wanted(condition.getValue(), rows, column);
      selected.removeIf(row -> !wanted.contains(Names.key(row.labels().get(column))));
    }
    if (selected.isEmpty()) {
      throw conditions.error("no row of " + file.file() + " meets all of these. Drop a condition.");
    }
    return selected.stream().map(LineTerms::name).toList();
  }

  /** The keys of a condition's values, each of which must occur in its column. */
  private static Set<String> wanted(Node condition, List<LineTerms> rows, int column) {
    Map<String, String> labels = new TreeMap<>();
    rows.forEach(row -> labels.put(Names.key(row.labels().get(column)), row.labels().get(column)));
    labels.remove("");
    Set<String> wanted = new HashSet<>();
    Set<String> alike = new HashSet<>();
    for (String value : condition.texts()) {
      if (!labels.containsKey(Names.key(value))) {
        throw condition.error(Names.of(labels.values()).whyNot(value, "value"));
      }
      wanted.add(Names.key(value));
      alike.add(outline(value));
    }
    labels.forEach(
        (key, label) -> {
          if (!wanted.contains(key) && alike.contains(outline(label))) {
            throw condition.error(
                "a row has %s, which is almost a value asked for. Spell them alike, or list both."
                    .formatted(Names.quote(label)));
          }
        });
    return wanted;
  }

  /**
   * A looser form of a label, in which US equals U.S. and 1 equals 1.0. A row that matches a
   * condition only in this form is probably a slip, which would silently leave its line out.
   */
  private static String outline(String label) {
    String plain = Names.key(Normalizer.normalize(label, Normalizer.Form.NFKC));
    return plain.replaceAll("[.,]0{1,9}$|\\.(?!\\d)|\\s", "");
  }
}
