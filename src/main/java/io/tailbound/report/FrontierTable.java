package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Frontier;
import io.tailbound.result.Frontier.Point;
import io.tailbound.result.Mix;
import io.tailbound.result.Status;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The points of a frontier, and where the book in force stands. */
final class FrontierTable {
  private FrontierTable() {}

  static Section points(Frontier frontier) {
    if (frontier.points().isEmpty()) {
      return Section.NONE;
    }
    ResolvedProblem problem = frontier.problem();
    int capital = problem.objective().limit();
    Function<Point, @Nullable Double> price = ofMix(mix -> mix.limits().get(capital).multiplier());
    boolean capsVar = problem.capitalLimit().measure() == RiskMeasure.VAR;
    String priced =
        "The price is the " + Phrases.worthUnit(problem) + " from one more unit of it. ";
    boolean unproven = frontier.points().stream().anyMatch(p -> p.status() == Status.FEASIBLE);
    boolean flattered =
        frontier.points().stream().anyMatch(p -> FreshWords.material(p.mix()) != null);
    return Section.of(
        "Best mix"
            + (unproven ? " found" : "")
            + " at each max of the limit "
            + Phrases.quoted(problem.capitalLimit().name()),
        Table.over(frontier.points())
            .number("Max", Point::max)
            .number(
                LimitWords.quantile(problem.capitalLimit()),
                ofMix(mix -> capsVar ? mix.limits().get(capital).valueAtRisk() : null),
                Point::max)
            .number("Capital", ofMix(Mix::capital), Point::max)
            .number("Expected result", ofMix(Mix::expectedResult))
            .number("Fresh capital", onFresh(flattered, FreshFigures::capital), Point::max)
            .number(
                "Fresh result",
                onFresh(flattered, FreshFigures::expectedResult),
                ofMix(Mix::expectedResult))
            .number("Costs", ofMix(mix -> problem.hasCosts() ? mix.costs() : null))
            .percent("Return", ofMix(Mix::returnOnCapital))
            .figure("Price", point -> Phrases.worthDigits(price.apply(point), problem))
            .figure(
                "Lines held", point -> point.mix() == null ? "" : Phrases.linesHeld(point.mix()))
            .figure("Gap", point -> Digits.number(ofMix(m -> m.objective().gap()).apply(point), 1))
            .text("Status", point -> Json.spelling(point.status()))
            .build(
                p ->
                    p.status() == Status.OPTIMAL || p.status() == Status.FEASIBLE
                        ? Table.Style.PLAIN
                        : Table.Style.BROKEN),
        Block.text(
            "Capital is the "
                + LimitWords.capital(problem)
                + ". "
                + (hasPrices(frontier) ? priced : "")
                + (flattered ? "Fresh figures are what to expect on fresh scenarios. " : "")
                + (unproven ? "A feasible point meets every rule, but is not proven best. " : "")
                + "frontier.csv has the mix at each point."));
  }

  private static Function<Point, @Nullable Double> onFresh(
      boolean shown, Function<FreshFigures, Double> figure) {
    return shown ? ofMix(MixParts.ofFresh(figure)) : point -> null;
  }

  static boolean hasPrices(Frontier frontier) {
    int capital = frontier.problem().objective().limit();
    return frontier.points().stream()
        .map(ofMix(mix -> mix.limits().get(capital).multiplier()))
        .anyMatch(Digits::present);
  }

  static Section inForce(@Nullable Mix current, ResolvedProblem problem) {
    if (current == null) {
      return Section.NONE;
    }
    return Section.of(
        "The book in force",
        Block.facts(
            List.of(
                new Block.Fact(
                    Phrases.resultLabel(problem), Digits.number(current.expectedResult())),
                new Block.Fact("Capital", Digits.number(current.capital())),
                new Block.Fact(
                    Phrases.returnLabel(problem), Digits.percent(current.returnOnCapital())))),
        Block.text(Comparison.standing(current, problem)));
  }

  /** A figure of a point's mix, which is null for a point that has none. */
  static Function<Point, @Nullable Double> ofMix(Function<Mix, @Nullable Double> figure) {
    return point -> point.mix() == null ? null : figure.apply(point.mix());
  }
}
