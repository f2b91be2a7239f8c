package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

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
    BitSet selected = new BitSet();
    selected.set(0, terms.terms().size());
    Names header = Names.of(file.header());
    for (Map.Entry<String, Node> condition : conditions.entries().entrySet()) {
      int column = header.require(condition.getKey(), "column", condition.getValue()::error);
      selected.and(terms.labels(column).select(condition.getValue()));
    }
    if (selected.isEmpty()) {
      throw conditions.error("no row of " + file.file() + " meets all of these. Drop a condition.");
    }
    return selected.stream().mapToObj(position -> terms.terms().get(position).name()).toList();
  }
}
