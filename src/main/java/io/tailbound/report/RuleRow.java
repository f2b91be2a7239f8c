package io.tailbound.report;

import io.tailbound.problem.Line;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.ConstraintFigures;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * A limit, a constraint or the bounds of a line, in one form: a value held between min and max.
 *
 * @param min negative infinity for none
 * @param max infinity for none
 * @param rise how much the objective rises when the min or max that binds rises by one unit; NaN
 *     where that is not known
 */
record RuleRow(
    Kind kind,
    String name,
    double value,
    double min,
    double max,
    double rise,
    boolean binding,
    boolean breached) {

  /** Turnover, the cap on changes and the floor on the result count as constraints. */
  enum Kind {
    LIMIT,
    CONSTRAINT,
    BOUND,
    /**
     * An exposure that is within its bounds but cannot be signed. Min and max are the nearest that
     * can.
     */
    STEP;

    boolean isOfLine() {
      return this == BOUND || this == STEP;
    }
  }

  /** The limits, then the constraints, then the bounds. */
  static List<RuleRow> of(Mix mix, ResolvedProblem problem) {
    List<RuleRow> rules = new ArrayList<>();
    mix.limits().forEach(limit -> rules.add(of(limit)));
    rules.addAll(constraints(mix));
    LineRow.of(mix, null, problem).forEach(line -> rules.add(of(line)));
    return rules;
  }

  static List<RuleRow> constraints(Mix mix) {
    return Stream.concat(
            mix.constraints().stream(), Stream.of(mix.turnover(), mix.changes(), mix.minResult()))
        .filter(Objects::nonNull)
        .map(RuleRow::of)
        .toList();
  }

  static RuleRow of(LimitFigures limit) {
    return new RuleRow(
        Kind.LIMIT,
        limit.name(),
        limit.value(),
        Double.NEGATIVE_INFINITY,
        Objects.requireNonNullElse(limit.max(), Double.POSITIVE_INFINITY),
        -Objects.requireNonNullElse(limit.multiplier(), Double.NaN),
        limit.binding(),
        limit.breached());
  }

  private static RuleRow of(ConstraintFigures constraint) {
    return new RuleRow(
        Kind.CONSTRAINT,
        constraint.name(),
        constraint.value(),
        Objects.requireNonNullElse(constraint.min(), Double.NEGATIVE_INFINITY),
        Objects.requireNonNullElse(constraint.max(), Double.POSITIVE_INFINITY),
        Objects.requireNonNullElse(constraint.multiplier(), Double.NaN),
        constraint.binding(),
        constraint.breached());
  }

  private static RuleRow of(LineRow row) {
    LineFigures line = row.figures();
    Line terms = row.terms();
    double exposure = line.exposure();
    if (line.breached()
        && terms.min() <= exposure
        && exposure <= terms.max()
        && !terms.allows(exposure)) {
      return new RuleRow(
          Kind.STEP,
          line.name(),
          exposure,
          terms.atMost(exposure),
          terms.atLeast(exposure),
          Double.NaN,
          false,
          true);
    }
    return new RuleRow(
        Kind.BOUND,
        line.name(),
        line.exposure(),
        row.terms().min(),
        row.terms().max(),
        Objects.requireNonNullElse(line.boundMultiplier(), Double.NaN),
        row.bound() != null,
        line.breached());
  }

  static List<RuleRow> broken(Mix mix, ResolvedProblem problem) {
    return of(mix, problem).stream().filter(RuleRow::breached).toList();
  }

  /**
   * Shortens a list for display to the most rows: the limits and constraints, then the worst few
   * bounds.
   */
  static List<RuleRow> withWorstBounds(
      List<RuleRow> rules, int most, ToDoubleFunction<RuleRow> badness) {
    return Stream.concat(
            rules.stream().filter(rule -> !rule.kind().isOfLine()),
            rules.stream()
                .filter(rule -> rule.kind().isOfLine())
                .sorted(Comparator.comparingDouble(badness).reversed())
                .limit(LineTable.SHORT_LIST))
        .limit(most)
        .toList();
  }

  /** Such as "the limit 'capital', 2 constraints and the bounds of 3 lines". */
  static String describe(List<RuleRow> rules) {
    List<String> parts = new ArrayList<>();
    for (Kind kind : Kind.values()) {
      List<RuleRow> ofKind = rules.stream().filter(rule -> rule.kind() == kind).toList();
      if (!ofKind.isEmpty()) {
        parts.add(describe(kind, ofKind));
      }
    }
    return Phrases.list(parts);
  }

  private static String describe(Kind kind, List<RuleRow> rules) {
    if (kind == Kind.BOUND) {
      return "the bounds of " + Digits.count(rules.size(), "line");
    }
    if (kind == Kind.STEP) {
      return "the step or minimum of " + Digits.count(rules.size(), "line");
    }
    return rules.size() == 1
        ? "the " + Json.spelling(kind) + " " + Phrases.quoted(rules.get(0).name())
        : Digits.count(rules.size(), Json.spelling(kind));
  }

  boolean enforced() {
    return Double.isFinite(min) || Double.isFinite(max);
  }

  /** Whether easing it would improve the objective. */
  boolean priced() {
    return Math.abs(rise) > 0;
  }

  /** How far the value lies outside; negative inside. */
  double excess() {
    return kind == Kind.STEP
        ? Math.min(value - min, max - value)
        : Math.max(value - max, min - value);
  }

  /** Whether the max, and not the min, is the side that is broken or that has a price. */
  boolean atMax() {
    return breached ? value > max : rise < 0;
  }

  double activeSide() {
    return atMax() ? max : min;
  }

  String state() {
    if (breached) {
      return "BROKEN";
    }
    if (binding) {
      return "binds";
    }
    return enforced() ? "holds" : "not enforced";
  }

  /** Higher for a rule that a short list should keep. */
  int urgency() {
    return breached ? 2 : binding ? 1 : 0;
  }

  Table.Style style() {
    return breached ? Table.Style.BROKEN : Table.Style.PLAIN;
  }
}
