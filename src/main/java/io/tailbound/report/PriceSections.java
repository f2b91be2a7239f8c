package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The multipliers of an optimum, turned into prices that need no sign convention. */
final class PriceSections {
  private PriceSections() {}

  /** What one more unit of capital is worth; empty for a mix with no multipliers. */
  static String ofCapital(Mix mix, ResolvedProblem problem) {
    LimitFigures limit = mix.limits().get(problem.objective().limit());
    Double multiplier = limit.multiplier();
    boolean minimised = problem.objective().kind().capitalWeight() > 0;
    if (multiplier == null || !Digits.present(multiplier) || limit.max() == null || minimised) {
      return "";
    }
    if (multiplier > 0) {
      return "One more unit of capital is worth " + Phrases.worth(multiplier, problem) + ".";
    }
    return "More capital would add nothing: the limit "
        + Phrases.quoted(limit.name())
        + " holds nothing back.";
  }

  static Section binding(Mix mix, ResolvedProblem problem, int most) {
    List<RuleRow> priced =
        RuleRow.of(mix, problem).stream()
            .filter(rule -> rule.priced() && !heldAtZero(rule))
            .toList();
    if (priced.isEmpty()) {
      return Section.NONE;
    }
    List<RuleRow> shown = RuleRow.withWorstBounds(priced, most, rule -> Math.abs(rule.rise()));
    return Section.of(
        "What binds, and at what price",
        Table.over(shown)
            .text("Name", RuleRow::name)
            .text("Kind", rule -> Json.spelling(rule.kind()))
            .text("To ease it", PriceSections::easing)
            .figure("From", rule -> Digits.number(rule.activeSide()))
            .figure("Price", rule -> Phrases.worthDigits(Math.abs(rule.rise()), problem))
            .build(),
        Block.text(
            "A price is the "
                + Phrases.worthUnit(problem)
                + " per unit eased, for a small step. "
                + Phrases.seeResultJson(priced.size() - shown.size(), "more price")));
  }

  static Section entryPremiums(List<LineRow> lines) {
    List<LineRow> out =
        lines.stream()
            .filter(line -> Digits.present(line.figures().entryPremium()))
            .sorted(Comparator.comparingDouble(PriceSections::entryPremium))
            .toList();
    if (out.isEmpty()) {
      return Section.NONE;
    }
    List<LineRow> shown = out.subList(0, Math.min(out.size(), LineTable.SHORT_LIST));
    boolean premiums = shown.stream().anyMatch(line -> line.terms().premium() != 0);
    return Section.of(
        "Lines held at zero",
        Table.over(shown)
            .text("Line", LineRow::name)
            .number("Premium", line -> premiums ? line.terms().premium() : null)
            .number("Extra premium to enter", PriceSections::entryPremium)
            .percent("Rise", PriceSections::rateRise)
            .build(),
        Block.text(
            "Premiums are per unit of exposure. With less than the extra premium, a line stays out. "
                + Phrases.seeLinesCsv(out.size() - shown.size(), "dearer line")));
  }

  /**
   * Whether this is a min of 0 that holds a line out. Its price is left out, since few users can
   * write a negative share. The table of entry premiums covers such a line instead.
   */
  private static boolean heldAtZero(RuleRow rule) {
    return rule.kind() == RuleRow.Kind.BOUND && rule.value() == 0 && !rule.atMax();
  }

  private static String easing(RuleRow rule) {
    if (rule.min() == rule.max()) {
      return rule.atMax() ? "raise it" : "lower it";
    }
    return rule.atMax() ? "raise max" : "lower min";
  }

  private static double entryPremium(LineRow line) {
    return Objects.requireNonNull(line.figures().entryPremium());
  }

  private static double rateRise(LineRow line) {
    double premium = line.terms().premium();
    return premium > 0 ? entryPremium(line) / premium : Double.NaN;
  }
}
