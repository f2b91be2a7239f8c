package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The lines that a limit or a constraint covers, each with a coefficient.
 *
 * @param picks empty for all lines
 * @param byWhere whether {@code where} chose the picks from the terms file. That file may have rows
 *     for lines that the table leaves out, and such picks are skipped.
 */
record LineSelector(Node node, List<Pick> picks, boolean byWhere) {
  /** A selected line. Its node is where the file names it, for error messages. */
  record Pick(String name, double coefficient, Node node) {}

  static LineSelector all(Node node) {
    return new LineSelector(node, List.of(), false);
  }

  /** Reads {@code all}, a list of lines or {@code {where: ...}}. */
  static LineSelector lines(Node node, LinesSection terms) {
    if (node.isText() && Names.key(node.text()).equals("all")) {
      return all(node);
    }
    if (Where.isAt(node)) {
      List<String> names = Where.select(node, terms);
      return new LineSelector(node, names.stream().map(n -> new Pick(n, 1, node)).toList(), true);
    }
    if (node.isMap()) {
      throw node.expected("all, a list of lines or {where: {column: value}}");
    }
    return of(node, node.texts().stream().map(name -> new Pick(name, 1, node)).toList());
  }

  /** Reads what {@link #lines} does, or coefficients by name. */
  static LineSelector sum(Node node, LinesSection terms) {
    if (!node.isMap() || Where.isAt(node)) {
      return lines(node, terms);
    }
    List<Pick> picks = new ArrayList<>();
    node.entries().forEach((name, value) -> picks.add(new Pick(name, value.number(), value)));
    return of(node, picks);
  }

  private static LineSelector of(Node node, List<Pick> picks) {
    if (picks.isEmpty()) {
      throw node.error("names no line. List at least one, or write all.");
    }
    return new LineSelector(node, List.copyOf(picks), false);
  }

  /** One coefficient for each line of a table. */
  List<Double> coefficients(Names lines) {
    if (picks.isEmpty()) {
      return Collections.nCopies(lines.all().size(), 1.0);
    }
    List<Double> coefficients = new ArrayList<>(Collections.nCopies(lines.all().size(), 0.0));
    BitSet picked = new BitSet();
    for (Pick pick : picks) {
      if (byWhere && lines.find(pick.name()) < 0) {
        continue;
      }
      int line = lines.require(pick.name(), "line", pick.node()::error);
      if (picked.get(line)) {
        throw node.error("the line " + Names.quote(pick.name()) + " is repeated. Keep one.");
      }
      picked.set(line);
      coefficients.set(line, pick.coefficient());
    }
    if (picked.isEmpty()) {
      throw node.error("selects only lines that scenarios.columns or exclude leaves out.");
    }
    return coefficients;
  }

  /** The positions of the lines in a table, ascending. */
  List<Integer> positions(Names lines) {
    List<Double> coefficients = coefficients(lines);
    return IntStream.range(0, coefficients.size())
        .filter(line -> coefficients.get(line) != 0)
        .boxed()
        .toList();
  }
}
