package io.tailbound.report;

import io.tailbound.problem.Limit;
import io.tailbound.problem.MaxResult;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.report.Block.Fact;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Frontier;
import io.tailbound.result.Frontier.Point;
import io.tailbound.result.Mix;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What leads a frontier: more result for the capital in force, and less capital for its result. */
final class FrontierMatches {
  static final String SAME_RESULT = "Same result";

  private final Frontier frontier;
  private final ResolvedProblem problem;
  private final Mix current;

  private FrontierMatches(Frontier frontier, Mix current) {
    this.frontier = frontier;
    this.problem = frontier.problem();
    this.current = current;
  }

  /** Empty unless a match improves on the book in force. */
  static String headline(Frontier frontier) {
    Mix current = frontier.current();
    return current == null ? "" : new FrontierMatches(frontier, current).headline();
  }

  /** None without a book in force. */
  static List<Fact> facts(Frontier frontier) {
    Mix current = frontier.current();
    return current == null ? List.of() : new FrontierMatches(frontier, current).facts();
  }

  /** The label of the first match, which under a VaR limit has the VaR of the book in force. */
  static String sameCapitalLabel(ResolvedProblem problem) {
    return "Same " + capped(problem);
  }

  static @Nullable Mix mixOf(@Nullable Point point) {
    return point == null ? null : point.mix();
  }

  /** The figure that the capital limit caps. */
  static String capped(ResolvedProblem problem) {
    Limit limit = problem.capitalLimit();
    return limit.measure() == RiskMeasure.VAR ? LimitWords.quantile(limit) : "capital";
  }

  private String headline() {
    double more = change(mixOf(frontier.sameCapital()), FrontierMatches::afterCosts);
    double less = -change(mixOf(frontier.sameResult()), Mix::capital);
    List<String> clauses = new ArrayList<>();
    if (more > 0) {
      clauses.add(
          "earn %s more%s on the same %s"
              .formatted(
                  Digits.brief(more), problem.hasCosts() ? " after costs" : "", capped(problem)));
    }
    if (less > 0) {
      clauses.add("earn the same on %s less capital".formatted(Digits.brief(less)));
    }
    return clauses.isEmpty()
        ? ""
        : (isFlattered() ? "On this table, the book could " : "The book could ")
            + String.join(", or ", clauses);
  }

  private boolean isFlattered() {
    return Stream.of(mixOf(frontier.sameCapital()), mixOf(frontier.sameResult()))
        .anyMatch(FreshWords::mayFlatter);
  }

  private double change(@Nullable Mix mix, ToDoubleFunction<Mix> figure) {
    return mix == null
        ? Double.NaN
        : Comparison.difference(figure.applyAsDouble(mix), figure.applyAsDouble(current));
  }

  private static double afterCosts(Mix mix) {
    return mix.expectedResult() - mix.costs();
  }

  private List<Fact> facts() {
    return List.of(
        new Fact(sameCapitalLabel(problem), sameCapital(frontier.sameCapital())),
        new Fact(SAME_RESULT, sameResult(frontier.sameResult())));
  }

  private String sameCapital(@Nullable Point point) {
    double inForce = current.limits().get(problem.objective().limit()).value();
    Double confidence = problem.capitalLimit().confidence();
    String terms =
        "a %s of at most %s%s"
            .formatted(
                capped(problem),
                Digits.brief(inForce),
                confidence == null ? "" : " at " + Digits.level(confidence) + " confidence");
    Mix mix = mixOf(point);
    if (point == null || mix == null) {
      return whyNone(point, terms);
    }
    return Phrases.sentences(
        "With %s, the expected result%s %s."
            .formatted(
                terms,
                problem.hasCosts() ? " after costs" : "",
                movedTo(afterCosts(mix), afterCosts(current))),
        // A max on the VaR leaves the capital free to grow.
        problem.capitalLimit().measure() == RiskMeasure.VAR
            ? "The capital " + movedTo(mix.capital(), current.capital()) + "."
            : "",
        qualifications(point, mix, problem.seeking(new MaxResult(), Double.NEGATIVE_INFINITY)));
  }

  private String sameResult(@Nullable Point point) {
    String terms =
        "an expected result of at least "
            + Digits.brief(current.expectedResult())
            + (problem.hasCosts() ? " before costs" : "");
    Mix mix = mixOf(point);
    if (point == null || mix == null) {
      return whyNone(point, terms);
    }
    return Phrases.sentences(
        "With %s, the capital %s.".formatted(terms, movedTo(mix.capital(), current.capital())),
        qualifications(point, mix, problem.seeking(new MinCvar(), current.expectedResult())));
  }

  private static String movedTo(double after, double before) {
    return Comparison.moved(after, before)
        + (Comparison.difference(after, before) == 0 ? "" : ", to " + Digits.brief(after));
  }

  /** A match moves the capital limit, so the book in force is not held to its max. */
  private String qualifications(Point point, Mix mix, ResolvedProblem match) {
    FreshFigures fresh = FreshWords.material(mix);
    String gain = GainWords.of(mix, current, match, rule -> !isMoved(rule));
    return Phrases.sentences(
        point.status() == Status.OPTIMAL
            ? ""
            : "That mix is the best found, and is not proven best.",
        mix.fresh() == null ? "No estimate of it for fresh scenarios can be trusted." : "",
        fresh == null
            ? ""
            : "On fresh scenarios, expect that mix to earn %s%s on a capital of %s."
                .formatted(
                    Digits.brief(fresh.expectedResult()),
                    problem.hasCosts() ? " before costs" : "",
                    Digits.brief(fresh.capital())),
        gain.isEmpty() ? "" : GainWords.QUESTION + "? " + gain);
  }

  private boolean isMoved(RuleRow rule) {
    if (rule.kind() == RuleRow.Kind.LIMIT) {
      return rule.name().equals(problem.capitalLimit().name());
    }
    return current.minResult() != null
        && rule.kind() == RuleRow.Kind.CONSTRAINT
        && rule.name().equals(current.minResult().name());
  }

  private static String whyNone(@Nullable Point point, String terms) {
    return switch (point == null ? Status.STOPPED : point.status()) {
      case INFEASIBLE -> "No mix that meets the other rules has " + terms + ".";
      case UNBOUNDED -> "With " + terms + " there is no best mix: the book can grow without end.";
      case STOPPED, OPTIMAL, FEASIBLE, EVALUATED ->
          "Not solved: the run ended before it found a mix with " + terms + ".";
    };
  }
}
