package io.tailbound.problem;

import io.tailbound.input.Names;
import io.tailbound.input.Node;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the {@code objective} section.
 *
 * @param kind null if the file asks for max-utility but gives no utility, which a Java caller may
 *     still pass to {@link Problem#withUtility}
 */
record ObjectiveSection(
    Node node,
    @Nullable ObjectiveKind kind,
    int limit,
    double minResult,
    List<CapitalCost> costOfCapital) {
  /** The kinds that have no settings of their own. The first is the default. */
  private static final List<ObjectiveKind> PLAIN_KINDS =
      List.of(new MaxResult(), new MinCvar(), new MaxRorac());

  private static final int MAX_COSTS = 100;

  static ObjectiveSection read(Node node, Names limits) {
    node.allow("kind", "limit", "min_result", "cost_of_capital", "utility");
    ObjectiveKind kind = kind(node);
    Node limit = node.find("limit");
    Node costs = node.section("cost_of_capital");
    ProblemFile.requireAtMost(MAX_COSTS, costs.items().size(), costs);
    return new ObjectiveSection(
        node,
        kind,
        limit == null ? 0 : limits.require(limit.text(), "limit", limit::error),
        node.has("min_result") ? Side.MIN.read(node.get("min_result")) : Side.MIN.open(),
        costs.items().stream().map(ObjectiveSection::cost).toList());
  }

  ObjectiveSection withUtility(Utility own) {
    if (node.has("kind") && !word(node).equals(MaxUtility.WORD)) {
      throw node.get("kind").expected("max-utility, or left out, when a utility is passed");
    }
    return new ObjectiveSection(node, new MaxUtility(own), limit, minResult, costOfCapital);
  }

  Objective resolve() {
    if (kind == null) {
      throw node.error(
          "max-utility needs a utility. Add one such as"
              + " utility: {kind: exponential, risk_aversion: 0.000001}.");
    }
    return new Objective(kind, limit, minResult, costOfCapital);
  }

  /**
   * Refuses a utility where the solver must search. The capital's limit counts even with no max,
   * since a frontier gives it one.
   */
  void requireSupported(ResolvedProblem problem) {
    if (problem.objective().utility() == null) {
      return;
    }
    if (problem.hasWholeNumbers()) {
      throw node.error(
          "max-utility is curved, and cannot be solved with step, min_line, count or max_changes. Remove those, or choose another kind.");
    }
    if (problem.hasVarLimit() || problem.capitalLimit().measure() == RiskMeasure.VAR) {
      throw node.error(
          "max-utility is curved, and cannot be solved with a limit of measure: var. Cap the CVaR instead, or choose another kind.");
    }
  }

  private static String word(Node node) {
    String[] words =
        Stream.concat(PLAIN_KINDS.stream().map(ObjectiveKind::word), Stream.of(MaxUtility.WORD))
            .toArray(String[]::new);
    return node.has("kind") ? node.get("kind").choice(words) : words[0];
  }

  private static @Nullable ObjectiveKind kind(Node node) {
    String word = word(node);
    Node utility = node.find("utility");
    if (word.equals(MaxUtility.WORD)) {
      return utility == null ? null : new MaxUtility(utility(utility));
    }
    if (utility != null) {
      throw utility.error("has no effect unless objective.kind is max-utility. Set or remove it.");
    }
    return PLAIN_KINDS.stream().filter(kind -> kind.word().equals(word)).findFirst().orElseThrow();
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
