package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How a mix stands against the limits, constraints and bounds. */
final class LimitSections {
  private static final int VAR_TAILS_NAMED = 3;

  private LimitSections() {}

  /** Of more limits than the most, it shows those that are broken or most used. */
  static Section limits(Mix mix, ResolvedProblem problem, int most) {
    List<LimitRow> limits = LimitRow.of(mix, problem);
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        Table.over(Table.keeping(limits, most, LimitSections::urgency))
            .text("Limit", LimitRow::name)
            .text("Measure", entry -> LimitWords.measure(entry.terms()))
            .figure("VaR (PML)", entry -> entry.show(entry.figures().valueAtRisk()))
            .figure("CVaR (TVaR)", entry -> entry.show(entry.figures().cvar()))
            .figure("Std error", entry -> entry.show(entry.figures().stdError()))
            .figure("Max", entry -> entry.show(entry.figures().max()))
            .percent("Used", LimitRow::used)
            .percent("Fresh", LimitRow::freshUsed)
            .text("State", entry -> RuleRow.of(entry.figures()).state())
            .text("Covers", entry -> LimitWords.scope(entry.terms(), problem))
            .build(entry -> RuleRow.of(entry.figures()).style()));
    blocks.add(Block.text(Phrases.seeReport(limits.size() - most, "more limit")));
    String glossary = LimitWords.glossary(problem.limits());
    blocks.add(problem.needsEvents() ? Block.text(glossary) : Block.aside(glossary));
    if (limits.stream().anyMatch(limit -> Digits.present(limit.freshUsed()))) {
      blocks.add(Block.text("Fresh is the use to expect on fresh scenarios from the same model."));
    }
    blocks.add(Block.text(beyondVar(limits)));
    mix.limits().stream()
        .map(limit -> margin(limit, problem))
        .filter(text -> !text.isEmpty())
        .limit(most)
        .forEach(text -> blocks.add(Block.text(text)));
    return Section.of("Limits", blocks);
  }

  static Section constraints(Mix mix, int most) {
    List<RuleRow> constraints =
        RuleRow.constraints(mix).stream().filter(RuleRow::enforced).toList();
    if (constraints.isEmpty()) {
      return Section.NONE;
    }
    return Section.of(
        "Constraints",
        Table.over(Table.keeping(constraints, most, RuleRow::urgency))
            .text("Constraint", RuleRow::name)
            .figure("Value", rule -> Digits.number(rule.value()))
            .figure("Min", rule -> Digits.number(rule.min()))
            .figure("Max", rule -> Digits.number(rule.max()))
            .text("State", RuleRow::state)
            .build(RuleRow::style),
        Block.text(Phrases.seeReport(constraints.size() - most, "more constraint")));
  }

  static Section broken(Mix mix, ResolvedProblem problem, int most) {
    List<RuleRow> broken = RuleRow.broken(mix, problem);
    if (broken.isEmpty()) {
      return Section.NONE;
    }
    List<RuleRow> shown = RuleRow.withWorstBounds(broken, most, RuleRow::excess);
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
        Block.text(Phrases.seeResultJson(left, "more broken rule")));
  }

  private static double urgency(LimitRow limit) {
    return RuleRow.of(limit.figures()).urgency()
        + (limit.used() > 0 ? Math.min(limit.used(), 1) / 2 : 0);
  }

  private static String allowed(RuleRow rule) {
    if (rule.kind() == RuleRow.Kind.STEP) {
      return Stream.of(rule.min(), rule.max())
          .filter(Digits::present)
          .map(Digits::whole)
          .collect(Collectors.joining(" or "));
    }
    return (rule.atMax() ? "at most " : "at least ") + Digits.number(rule.activeSide());
  }

  /** What a confidence did to a limit, or nothing if it has none. */
  private static String margin(LimitFigures limit, ResolvedProblem problem) {
    if (limit.confidence() == null || !Digits.present(limit.margin())) {
      return "";
    }
    Double cost = limit.marginCost();

    return "For %s confidence that the true %s is under its max, the limit '%s' was tightened by %s."
            .formatted(
                Digits.level(limit.confidence()),
                limit.measure() == RiskMeasure.VAR ? "VaR" : "CVaR",
                limit.name(),
                Digits.number(limit.margin(), 4))
        + (cost != null && Digits.present(cost)
            ? " That cost " + Phrases.worth(cost, problem) + "."
            : "");
  }

  /** What the VaR limits leave uncapped, or nothing if there are none. */
  private static String beyondVar(List<LimitRow> limits) {
    List<String> tails =
        limits.stream().filter(LimitRow::capsVar).map(LimitSections::tail).toList();
    boolean hasError =
        limits.stream().anyMatch(limit -> Digits.present(limit.figures().stdError()));
    return tails.isEmpty()
        ? ""
        : "A VaR limit does not cap the losses beyond it. The TVaR is %s."
                .formatted(Phrases.list(tails, VAR_TAILS_NAMED))
            + (hasError ? " The std error is that of the TVaR." : "");
  }

  private static String tail(LimitRow limit) {
    String times = Digits.number(limit.overMax(limit.figures().cvar()), 3);
    return Digits.brief(limit.figures().cvar())
        + " under "
        + Phrases.quoted(limit.name())
        + (times.isEmpty() ? "" : " (" + times + " times its max)");
  }
}
