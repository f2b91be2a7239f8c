package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.report.Page.KeyFigure;
import io.tailbound.result.Frontier;
import io.tailbound.result.Frontier.Point;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** The report of {@code frontier}. */
final class FrontierPage {
  private final Frontier frontier;
  private final ResolvedProblem problem;

  /** The points that have a mix, by rising limit. */
  private final List<Point> solved;

  private FrontierPage(Frontier frontier) {
    this.frontier = frontier;
    this.problem = frontier.problem();
    this.solved = frontier.points().stream().filter(point -> point.mix() != null).toList();
  }

  static Page of(Frontier frontier, String runId) {
    return new FrontierPage(frontier).page(runId);
  }

  private Page page(String runId) {
    List<Section> sections = new ArrayList<>();
    sections.add(Section.warnings(frontier.warnings()));
    if (!solved.isEmpty()) {
      sections.addAll(new FrontierCharts(frontier, solved).sections());
    }
    sections.add(FrontierTable.points(frontier));
    sections.add(FrontierTable.inForce(frontier.current(), problem));
    sections.add(BasisSection.of(RunFacts.of(frontier), runId));
    String headline = FrontierMatches.headline(frontier);
    return new Page(
        "Efficient frontier",
        ResultPage.verdict(frontier.status(), 0, problem.asFrontierPoint()),
        Page.Tone.of(frontier.status()),
        headline.isEmpty() ? range() : headline,
        List.of(frontier.message(), FreshWords.of(frontier)),
        FrontierMatches.facts(frontier),
        keyFigures(),
        sections);
  }

  private String range() {
    if (solved.isEmpty()) {
      return Decision.withoutMix(frontier.status());
    }
    Mix first = mix(solved.get(0));
    Mix last = mix(solved.get(solved.size() - 1));
    String capital = span(first.capital(), last.capital());
    String result = span(first.expectedResult(), last.expectedResult());
    return "A capital of " + capital + " gives an expected result of " + result;
  }

  private List<KeyFigure> ofRange() {
    List<KeyFigure> figures = new ArrayList<>();
    figures.add(keyFigure("Least capital", mix(solved.get(0))));
    solved.stream()
        .map(FrontierPage::mix)
        .filter(mix -> Digits.present(mix.returnOnCapital()))
        .max(Comparator.comparingDouble(mix -> Objects.requireNonNull(mix.returnOnCapital())))
        .ifPresent(mix -> figures.add(keyFigure("Capital with the best return", mix)));
    figures.add(keyFigure("Most capital", mix(solved.get(solved.size() - 1))));
    return figures;
  }

  private List<KeyFigure> keyFigures() {
    Mix current = frontier.current();
    if (current == null) {
      return solved.isEmpty() ? List.of() : ofRange();
    }
    List<KeyFigure> figures = new ArrayList<>(List.of(keyFigure("Capital in force", current)));
    Mix sameCapital = FrontierMatches.mixOf(frontier.sameCapital());
    if (sameCapital != null) {
      String label = "Result for the " + FrontierMatches.capped(problem) + " in force";
      String inForce =
          Digits.brief(current.expectedResult())
              + " in force"
              + (problem.hasCosts() ? ", both before costs" : "");
      figures.add(new KeyFigure(label, Digits.brief(sameCapital.expectedResult()), inForce));
    }
    Mix sameResult = FrontierMatches.mixOf(frontier.sameResult());
    if (sameResult != null) {
      figures.add(keyFigure("Capital for the result in force", sameResult));
    }
    return figures;
  }

  private static KeyFigure keyFigure(String label, Mix mix) {
    String rate = Digits.percent(mix.returnOnCapital());
    String costs = mix.costs() == 0 ? "" : " after costs";
    String remark =
        "result "
            + Digits.brief(mix.expectedResult())
            + (rate.isEmpty() ? "" : ", return " + rate + costs);
    return new KeyFigure(label, Digits.brief(mix.capital()), remark);
  }

  private static String span(double from, double to) {
    String low = Digits.brief(from);
    String high = Digits.brief(to);
    return low.equals(high) ? low : low + " to " + high;
  }

  private static Mix mix(Point point) {
    return Objects.requireNonNull(point.mix());
  }
}
