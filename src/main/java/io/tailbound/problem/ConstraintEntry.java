package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;

/** An entry of {@code constraints}: a {@link Constraint} whose lines still go by name. */
record ConstraintEntry(String name, LineSelector sum, double min, double max) {
  static ConstraintEntry read(Node node, LinesSection terms) {
    node.allow("name", "sum", "min", "max");
    String name = Names.clean(node.get("name").text());
    if (!node.has("min") && !node.has("max")) {
      throw node.error("has neither min nor max. Add one, or max: none just to measure the sum.");
    }
    double min = Side.MIN.in(node);
    double max = Side.MAX.in(node);
    Side.requireOrder(min, max, node.place());
    return new ConstraintEntry(name, LineSelector.sum(node.get("sum"), terms), min, max);
  }

  Constraint resolve(Names table) {
    return new Constraint(name, sum.coefficients(table), min, max);
  }
}
