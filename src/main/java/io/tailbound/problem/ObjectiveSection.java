package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import io.tailbound.problem.Objective.Kind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code objective} section: an {@link Objective} whose utility may still come from Java. */
record ObjectiveSection(
    Node node,
    Kind kind,
    int limit,
    double minResult,
    List<CapitalCost> costOfCapital,
    @Nullable Utility utility) {
  private static final int MAX_COSTS = 100;

  static ObjectiveSection read(Node node, Names limits) {
    node.allow("kind", "limit", "min_result", "cost_of_capital", "utility");
    Kind kind = node.has("kind") ? node.get("kind").choice(Kind.class) : Kind.MAX_RESULT;
    Node utility = node.find("utility");
    if (utility != null && kind != Kind.MAX_UTILITY) {
      throw utility.error("has no effect unless objective.kind is max-utility. Set or remove it.");
    }
    Node limit = node.find("limit");
    Node costs = node.section("cost_of_capital");
    ProblemFile.requireAtMost(MAX_COSTS, costs.items().size(), costs);
    return new ObjectiveSection(
        node,
        kind,
        limit == null ? 0 : limits.require(limit.text(), "limit", limit::error),
        node.has("min_result") ? Side.MIN.read(node.get("min_result")) : Side.MIN.open(),
        costs.items().stream().map(ObjectiveSection::cost).toList(),
        utility == null ? null : utility(utility));
  }

  ObjectiveSection withUtility(Utility own) {
    if (node.has("kind") && kind != Kind.MAX_UTILITY) {
      throw node.get("kind").expected("max-utility, or left out, when a utility is passed");
    }
    return new ObjectiveSection(node, Kind.MAX_UTILITY, limit, minResult, costOfCapital, own);
  }

  Objective resolve() {
    if (kind == Kind.MAX_UTILITY && utility == null) {
      throw node.error(
          "max-utility needs a utility. Add one such as"
              + " utility: {kind: exponential, risk_aversion: 0.000001}.");
    }
    return new Objective(kind, limit, minResult, costOfCapital, utility);
  }

  private static CapitalCost cost(Node node) {
    node.allow("rate", "above", "exponent");
    Node exponent = node.find("exponent");
    return new CapitalCost(
        node.get("rate").number(rate -> rate >= 0, "at least 0, or the cost is not convex"),
        node.number("above", 0),
        exponent == null
            ? 1
            : exponent.number(e -> e >= 1, "at least 1, or the cost is not convex"));
  }

  private static Utility utility(Node node) {
    node.allow("kind", "risk_aversion", "wealth");
    return switch (node.get("kind").choice("exponential", "power", "logarithmic")) {
      case "exponential" -> {
        if (node.has("wealth")) {
          throw node.get("wealth").error("has no effect on an exponential utility. Remove it.");
        }
        yield new ExponentialUtility(node.get("risk_aversion").positive());
      }
      case "power" ->
          new PowerUtility(node.get("risk_aversion").positive(), node.get("wealth").positive());
      default -> {
        if (node.number("risk_aversion", 1) != 1) {
          throw node.get("risk_aversion").expected("1 or left out, unless kind is power");
        }
        yield new PowerUtility(1, node.get("wealth").positive());
      }
    };
  }
}
