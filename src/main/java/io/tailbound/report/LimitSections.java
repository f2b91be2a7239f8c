package io.tailbound.report;

import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a mix stands against the limits, constraints and bounds. */
final class LimitSections {
  private LimitSections() {}

  static Section limits(Mix mix, ResolvedProblem problem) {
    List<LimitRow> limits =
        IntStream.range(0, mix.limits().size())
            .mapToObj(i -> new LimitRow(problem.limits().get(i), mix.limits().get(i)))
            .toList();
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        Table.over(limits)
            .text("Limit", entry -> entry.figures().name())
            .text("Measure", entry -> Phrases.measure(entry.terms(), problem))
            .figure("VaR", entry -> entry.show(entry.figures().valueAtRisk()))
            .figure("CVaR", entry -> entry.show(entry.figures().cvar()))
            .figure("Std error", entry -> entry.show(entry.figures().stdError()))
            .figure("Max", entry -> entry.show(entry.figures().max()))
            .percent("Used", LimitRow::used)
            .text("State", entry -> RuleRow.of(entry.figures()).state())
            .build(entry -> RuleRow.of(entry.figures()).style()));
    mix.limits().stream()
        .map(limit -> margin(limit, problem))
        .filter(text -> !text.isEmpty())
        .forEach(text -> blocks.add(Block.text(text)));
    return Section.of("Limits", blocks);
  }

  static Section constraints(Mix mix, ResolvedProblem problem) {
    List<RuleRow> constraints =
        RuleRow.of(mix, problem).stream()
            .filter(rule -> rule.kind() == RuleRow.Kind.CONSTRAINT && rule.enforced())
            .toList();
    if (constraints.isEmpty()) {
      return Section.NONE;
    }
    return Section.of(
        "Constraints",
        Table.over(constraints)
            .text("Constraint", RuleRow::name)
            .figure("Value", rule -> Digits.number(rule.value()))
            .figure("Min", rule -> Digits.number(rule.min()))
            .figure("Max", rule -> Digits.number(rule.max()))
            .text("State", RuleRow::state)
            .build(RuleRow::style));
  }

  static Section broken(Mix mix, ResolvedProblem problem) {
    List<RuleRow> broken = RuleRow.broken(mix, problem);
    if (broken.isEmpty()) {
      return Section.NONE;
    }
    List<RuleRow> shown = RuleRow.withWorstBounds(broken, RuleRow::excess);
    int left = broken.size() - shown.size();
    return Section.alert(
        "What this mix breaks",
        Table.over(shown)
            .text("Name", RuleRow::name)
            .text("Kind", rule -> Json.spelling(rule.kind()))
            .figure("Value", rule -> Digits.number(rule.value()))
            .figure("Allowed", LimitSections::allowed)
            .figure("Off by", rule -> Digits.number(rule.excess()))
            .build(),
        Block.text(Phrases.seeLinesCsv(left, "more broken bound")));
  }

  private static String allowed(RuleRow rule) {
    return (rule.atMax() ? "at most " : "at least ") + Digits.number(rule.activeSide());
  }

  /** What a confidence did to a limit, or nothing if it has none. */
  private static String margin(LimitFigures limit, ResolvedProblem problem) {
    if (limit.confidence() == null || !Digits.present(limit.margin())) {
      return "";
    }
    Double cost = limit.marginCost();

    return "For %s confidence that the true CVaR is under its max, the limit '%s' was tightened by %s."
            .formatted(
                Digits.level(limit.confidence()), limit.name(), Digits.number(limit.margin(), 4))
        + (cost != null && Digits.present(cost)
            ? " That cost " + Phrases.worth(cost, problem) + "."
            : "");
  }

  private record LimitRow(Limit terms, LimitFigures figures) {
    /** Each limit has its own decimals, as one may be a thousand times another. */
    String show(@Nullable Double amount) {
      return Digits.fitting(Arrays.asList(figures.valueAtRisk(), figures.cvar())).apply(amount);
    }

    double used() {
      return figures.max() != null && figures.max() > 0
          ? figures.cvar() / figures.max()
          : Double.NaN;
    }
  }
}
