package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.report.Page.KeyFigure;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The top of a report: what to do, and what comes of it. */
final class Decision {
  private static final int NAMED_LINES = 3;
  private static final int LONGEST_LIST = 120;

  private Decision() {}

  static String headline(Result result) {
    Mix mix = result.mix();
    if (mix == null) {
      return withoutMix(result.status());
    }
    String subject =
        switch (result.status()) {
          case OPTIMAL -> "The best mix";
          case FEASIBLE -> "The best mix found";
          case EVALUATED ->
              result.current() != null && Comparison.inForce(result) == null
                  ? "The book in force"
                  : "This mix";
          case STOPPED, INFEASIBLE, UNBOUNDED -> "The best mix found so far";
        };
    List<RuleRow> broken = RuleRow.broken(mix, result.problem());
    return subject
        + (mix.expectedResult() < 0 ? " loses an expected " : " earns an expected ")
        + Digits.brief(Math.abs(mix.expectedResult()))
        + (result.problem().hasCosts() ? " before costs" : "")
        + (mix.capital() > 0
            ? " on a capital of " + Digits.brief(mix.capital())
            : " and needs no capital")
        + (broken.isEmpty() ? "" : ", but breaks " + RuleRow.describe(broken));
  }

  static String withoutMix(Status status) {
    return switch (status) {
      case INFEASIBLE -> "No mix meets all that was asked";
      case UNBOUNDED -> "There is no best mix: the book can grow without end";
      case STOPPED, OPTIMAL, FEASIBLE, EVALUATED ->
          "The run stopped before it found an allowed mix";
    };
  }

  static List<String> lead(Result result) {
    List<String> lead = new ArrayList<>(List.of(result.message()));
    Mix mix = result.mix();
    if (mix != null) {
      lead.add(moves(LineRow.of(mix, Comparison.inForce(result), result.problem())));
      lead.add(PriceSections.ofCapital(mix, result.problem()));
      lead.add(Proof.signingCost(mix, result.problem()));
      lead.add(Proof.inBrief(result, mix));
    }
    return lead;
  }

  static List<KeyFigure> keyFigures(Mix mix, @Nullable Mix current, ResolvedProblem problem) {
    Double before = current == null ? null : current.returnOnCapital();

    return List.of(
        new KeyFigure(
            problem.hasCosts() ? "Expected result, before costs" : "Expected result",
            Digits.brief(mix.expectedResult()),
            inForce(current, Mix::expectedResult)),
        new KeyFigure(
            "Capital, " + LimitWords.capital(problem),
            Digits.brief(mix.capital()),
            inForce(current, Mix::capital)),
        new KeyFigure(
            problem.hasCosts() ? "Return on capital, after costs" : "Return on capital",
            Digits.percent(mix.returnOnCapital()),
            Digits.present(before) ? Digits.percent(before) + " in force" : ""),
        new KeyFigure(
            "Lines held",
            Phrases.linesHeld(mix) + " of " + Digits.count(mix.lines().size()),
            current == null ? "" : Phrases.linesHeld(current) + " in force"));
  }

  private static String inForce(@Nullable Mix current, ToDoubleFunction<Mix> figure) {
    return current == null ? "" : Digits.brief(figure.applyAsDouble(current)) + " in force";
  }

  /**
   * Names the lines that change most. They are ranked by the change in their capital, because the
   * exposures of different lines have no common unit.
   */
  private static String moves(List<LineRow> lines) {
    String grow = largest(lines, 1);
    String cut = largest(lines, -1);
    return ((grow.isEmpty() ? "" : "It writes more of " + grow + ". ")
            + (cut.isEmpty() ? "" : "It writes less of " + cut + "."))
        .strip();
  }

  private static String largest(List<LineRow> lines, int direction) {
    List<String> moved =
        lines.stream()
            .filter(line -> direction * Objects.requireNonNullElse(LineTable.change(line), 0.0) > 0)
            .sorted(Comparator.comparingDouble(Decision::capitalMoved).reversed())
            .map(LineRow::name)
            .toList();
    String named = Phrases.list(moved, NAMED_LINES);
    return named.length() <= LONGEST_LIST ? named : Phrases.list(moved, 1);
  }

  private static double capitalMoved(LineRow line) {
    return Math.abs(line.figures().capital() - Objects.requireNonNull(line.inForce()).capital());
  }
}
