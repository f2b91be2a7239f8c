package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.input.Numbers;

/** An entry of {@code constraints}: a {@link Constraint} whose lines still go by name. */
record ConstraintEntry(String name, LineSelector sum, double min, double max, boolean counts) {
  static ConstraintEntry read(Node node, LinesSection terms) {
    node.allow("name", "sum", "count", "min", "max");
    String name = Names.clean(node.get("name").text());
    if (node.has("count")) {
      return count(name, node, terms);
    }
    if (!node.has("min") && !node.has("max")) {
      throw node.error("has neither min nor max. Add one, or max: none just to measure the sum.");
    }
    double min = Side.MIN.in(node);
    double max = Side.MAX.in(node);
    Side.requireOrder(min, max, node.place());
    return new ConstraintEntry(name, LineSelector.sum(node.get("sum"), terms), min, max, false);
  }

  private static ConstraintEntry count(String name, Node node, LinesSection terms) {
    if (node.has("sum")) {
      throw node.error("sum and count do not go together. Give each its own constraint.");
    }
    if (node.has("min")) {
      throw node.get("min")
          .error(
              "does not go with count, which takes only a max. To keep a line in the book, give that line a min.");
    }
    if (!node.has("max")
        && node.get("count").isText()
        && Numbers.isNumber(node.get("count").text())) {
      throw node.error("names no lines to count. Write it like {count: all, max: 40}.");
    }
    double max = Side.MAX.read(node.get("max"));
    if (max < 0) {
      throw node.get("max").expected("at least 0 for a count");
    }
    LineSelector counted = LineSelector.sum(node.get("count"), terms);
    for (LineSelector.Pick pick : counted.picks()) {
      if (pick.coefficient() < 0) {
        throw pick.node().expected("at least 0 in a count");
      }
    }
    return new ConstraintEntry(name, counted, Side.MIN.open(), max, true);
  }

  Constraint resolve(Names table) {
    return new Constraint(name, sum.coefficients(table), min, max, counts);
  }
}
