package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.WantedLabels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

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
      List<String> labels = rows.stream().map(row -> row.labels().get(column)).toList();
      Node values = condition.getValue();
      Set<String> wanted = WantedLabels.keys(values.texts(), labels, values::error);
      selected.removeIf(row -> !wanted.contains(Names.key(row.labels().get(column))));
    }
    if (selected.isEmpty()) {
      throw conditions.error("no row of " + file.file() + " meets all of these. Drop a condition.");
    }
    return selected.stream().map(LineTerms::name).toList();
  }
}
