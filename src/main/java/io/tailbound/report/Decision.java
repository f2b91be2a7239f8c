package io.tailbound.report;

import static io.tailbound.report.Phrases.sentences;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.report.Block.Fact;
import io.tailbound.report.Page.KeyFigure;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The top of a report: what to do, and what comes of it. */
final class Decision {
  private static final int NAMED_LINES = 3;
  private static final int NAMED_RULES = 5;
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

  /**
   * The committee's questions. One that does not apply has no answer, and is left out.
   *
   * @param proof how the run ended, unless the reader has just been told
   */
  static List<Fact> answers(Result result, Mix mix, String proof) {
    ResolvedProblem problem = result.problem();
    Mix current = Comparison.inForce(result);
    String shortfall = result.status() == Status.FEASIBLE ? Proof.shortfall(mix, problem) : "";
    String warned =
        result.warnings().isEmpty()
            ? ""
            : "See the " + (result.warnings().size() == 1 ? "warning." : "warnings.");
    return Stream.of(
            current == null
                ? new Fact("What it holds", holdings(mix, problem))
                : new Fact("What changes", moves(new Changes(mix, current, problem), mix)),
            new Fact(
                current == null ? "What signing costs" : "What it gains",
                sentences(gain(result, mix, current), Proof.signingCost(mix, problem))),
            new Fact(GainWords.QUESTION, GainWords.of(result)),
            new Fact(
                "What binds",
                sentences(binding(mix, problem), PriceSections.ofCapital(mix, problem))),
            new Fact(
                "How sure it is", sentences(proof, shortfall, Proof.inBrief(result, mix), warned)))
        .filter(fact -> !fact.value().isEmpty())
        .toList();
  }

  static List<KeyFigure> keyFigures(Mix mix, @Nullable Mix current, ResolvedProblem problem) {
    Double before = current == null ? null : current.returnOnCapital();

    return List.of(
        new KeyFigure(
            Phrases.resultLabel(problem),
            Digits.brief(mix.expectedResult()),
            inForce(current, Mix::expectedResult)),
        new KeyFigure(
            "Capital, " + LimitWords.capital(problem),
            Digits.brief(mix.capital()),
            inForce(current, Mix::capital)),
        new KeyFigure(
            Phrases.returnLabel(problem),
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

  private static String holdings(Mix mix, ResolvedProblem problem) {
    List<String> held =
        LineRow.of(mix, null, problem).stream()
            .filter(line -> line.figures().exposure() != 0)
            .sorted(LineRow.BY_CAPITAL)
            .map(LineRow::name)
            .toList();
    return held.isEmpty()
        ? "No line."
        : "%s of %s, by capital: %s."
            .formatted(
                Digits.count(held.size()), Digits.count(mix.lines().size(), "line"), few(held));
  }

  private static String moves(Changes changes, Mix mix) {
    if (changes.count() == 0) {
      return "Nothing: it is the book in force.";
    }
    String grow = few(changes.names(1));
    String cut = few(changes.names(-1));
    return sentences(
        Digits.count(changes.count()) + " of " + Digits.count(mix.lines().size(), "line") + ".",
        grow.isEmpty() ? "" : "It writes more of " + grow + ".",
        cut.isEmpty() ? "" : "It writes less of " + cut + ".");
  }

  /** A book in force that breaks a rule is no fair match, so a loss against it is explained. */
  private static String gain(Result result, Mix mix, @Nullable Mix current) {
    if (current == null) {
      return "";
    }
    ResolvedProblem problem = result.problem();
    String change =
        Comparison.moved(
            mix.expectedResult() - mix.costs(), current.expectedResult() - current.costs());
    String before = Digits.percent(current.returnOnCapital());
    String after = Digits.percent(mix.returnOnCapital());
    boolean seeksReturn =
        problem.objective().kind().dividesByCapital() && !before.isEmpty() && !after.isEmpty();
    return sentences(
        seeksReturn ? "The return on capital goes from " + before + " to " + after + "." : "",
        "%s expected result%s %s, and the capital %s."
            .formatted(
                FreshWords.mayFlatter(result) ? "On this table, the" : "The",
                problem.hasCosts() ? " after costs" : "",
                change,
                Comparison.moved(mix.capital(), current.capital())),
        RuleRow.broken(current, problem).isEmpty() ? "" : Comparison.standing(current, problem));
  }

  private static String binding(Mix mix, ResolvedProblem problem) {
    List<LimitRow> tight = LimitRow.of(mix, problem).stream().filter(LimitRow::isTight).toList();
    List<String> limits =
        tight.stream()
            .map(
                limit ->
                    Phrases.quoted(limit.name())
                        + (limit.figures().binding() && !limit.figures().breached()
                            ? ""
                            : LimitWords.inBrackets(state(limit))))
            .toList();
    List<String> constraints =
        RuleRow.constraints(mix).stream()
            .filter(rule -> rule.binding() && !rule.breached())
            .map(rule -> Phrases.quoted(rule.name()))
            .toList();
    long atMax = mix.lines().stream().filter(line -> line.bound() == LineFigures.Bound.MAX).count();
    return sentences(
        limits.isEmpty() ? "No limit." : named("limit", limits),
        constraints.isEmpty() ? "" : named("constraint", constraints),
        atMax == 0
            ? ""
            : Digits.count(atMax, "line")
                + (atMax == 1 ? " is at its max." : " are at their max."));
  }

  private static String state(LimitRow limit) {
    return limit.figures().breached() ? "broken" : Digits.percent(limit.used()) + " used";
  }

  private static String named(String noun, List<String> names) {
    return "The "
        + noun
        + (names.size() == 1 ? " " : "s ")
        + Phrases.list(names, NAMED_RULES)
        + ".";
  }

  private static String few(List<String> names) {
    String named = Phrases.list(names, NAMED_LINES);
    return named.length() <= LONGEST_LIST ? named : Phrases.list(names, 1);
  }
}
