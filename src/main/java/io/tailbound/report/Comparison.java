package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A mix against the book in force. */
final class Comparison {
  /** Relative. A smaller difference is within the solver's tolerance, and is shown as none. */
  private static final double NO_CHANGE = 1e-8;

  private Comparison() {}

  /** The book in force, unless there is none or it is the very mix that was evaluated. */
  static @Nullable Mix inForce(Result result) {
    Mix mix = result.mix();
    Mix current = result.current();
    boolean same =
        result.status() == Status.EVALUATED
            && mix != null
            && LineRow.of(mix, current, result.problem()).stream()
                .allMatch(line -> Objects.requireNonNullElse(line.change(), 0.0) == 0);
    return same ? null : current;
  }

  /** The mix's totals, with those of the book in force beside them where there is one. */
  static Section of(Mix mix, @Nullable Mix current, ResolvedProblem problem) {
    List<BeforeAndAfter> rows = new ArrayList<>();
    rows.add(amount("Expected result", Mix::expectedResult, mix, current));
    if (problem.hasCosts()) {
      rows.add(amount("Costs", Mix::costs, mix, current));
      rows.add(amount("Result after costs", m -> m.expectedResult() - m.costs(), mix, current));
    }
    rows.add(amount("Capital", Mix::capital, mix, current));
    rows.add(returnOnCapital(mix, current));
    Table table =
        Table.over(rows)
            .text("", BeforeAndAfter::label)
            .figure("In force", BeforeAndAfter::before)
            .figure("This mix", BeforeAndAfter::after)
            .figure("Change", BeforeAndAfter::change)
            .build();
    return current == null
        ? Section.of("Totals", table)
        : Section.of("Against the book in force", table, Block.text(moves(mix, current, problem)));
  }

  static String standing(Mix current, ResolvedProblem problem) {
    List<RuleRow> broken = RuleRow.broken(current, problem);
    return broken.isEmpty()
        ? "The book in force meets every limit, constraint and bound."
        : "The book in force breaks " + RuleRow.describe(broken) + ".";
  }

  static double difference(double after, double before) {
    return Math.abs(after - before) <= NO_CHANGE * Math.abs(before) ? 0 : after - before;
  }

  /** Such as "rises by 1.2 m (8.5%)". */
  static String moved(double after, double before) {
    double change = difference(after, before);
    if (change == 0) {
      return "stays the same";
    }
    String share = before > 0 ? Digits.percent(Math.abs(change) / before) : "";
    return (change > 0 ? "rises by " : "falls by ")
        + Digits.brief(Math.abs(change))
        + LimitWords.inBrackets(share);
  }

  private static String moves(Mix mix, Mix current, ResolvedProblem problem) {
    List<Double> changes =
        LineRow.of(mix, current, problem).stream()
            .map(line -> Objects.requireNonNull(LineTable.change(line)))
            .toList();
    long grow = changes.stream().filter(change -> change > 0).count();
    long shrink = changes.stream().filter(change -> change < 0).count();
    long stay = changes.size() - grow - shrink;
    return String.format(
            Locale.ROOT, "Lines that grow: %,d, shrink: %,d, stay: %,d. ", grow, shrink, stay)
        + (mix.turnover() == null
            ? ""
            : "Turnover: " + Digits.number(mix.turnover().value()) + ". ")
        + standing(current, problem);
  }

  private static BeforeAndAfter amount(
      String label, Function<Mix, Double> figure, Mix mix, @Nullable Mix current) {
    double after = figure.apply(mix);
    double before = current == null ? Double.NaN : figure.apply(current);
    Function<@Nullable Double, String> format = Digits.fitting(Arrays.asList(before, after));
    return new BeforeAndAfter(
        label,
        format.apply(before),
        format.apply(after),
        Digits.signed(format.apply(difference(after, before))));
  }

  private static BeforeAndAfter returnOnCapital(Mix mix, @Nullable Mix current) {
    Double after = mix.returnOnCapital();
    Double before = current == null ? null : current.returnOnCapital();
    String change = after == null || before == null ? "" : Digits.percent(after - before);
    return new BeforeAndAfter(
        "Return on capital",
        Digits.percent(before),
        Digits.percent(after),
        Digits.signed(change).replace("%", " pts"));
  }

  private record BeforeAndAfter(String label, String before, String after, String change) {}
}
