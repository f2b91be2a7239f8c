package io.tailbound.report;

import io.tailbound.report.Block.Fact;
import io.tailbound.report.FigureBySize.AtSize;
import io.tailbound.report.Page.KeyFigure;
import io.tailbound.study.StudyResult;
import io.tailbound.study.Truth;
import java.util.ArrayList;
import java.util.List;

/** The report of {@code study}. */
final class StudyPage {
  /** Of a wider book, the page shows so many lines. */
  private static final int MOST_LINES = 120;

  private StudyPage() {}

  static Page of(StudyResult study, String runId) {
    FigureBySize objective = FigureBySize.objective(study);
    List<Integer> shown = StudyTables.shownLines(study, MOST_LINES);
    long failed = StudyTables.failed(study);
    return new Page(
        "Convergence study",
        failed == 0 ? "Every run solved" : Digits.count(failed, "run") + " failed",
        failed == 0 ? Page.Tone.GOOD : Page.Tone.CAUTION,
        headline(objective.largest()),
        List.of(
            "Each run draws a fresh table of N scenarios from the model, and solves the problem on"
                + " it. The spread between runs is the error of trusting one table."),
        List.of(),
        keyFigures(study, objective),
        List.of(
            StudyTables.failures(study),
            Section.warnings(study.warnings()),
            StudyTables.objective(study).and(charts(List.of(objective), false)),
            StudyTables.limits(study),
            StudyTables.expectedResult(study),
            StudyTables.gains(study),
            StudyTables.exposures(study, shown)
                .and(charts(FigureBySize.exposures(study, shown), true)),
            StudyTables.truth(study),
            StudyTables.lines(study, shown),
            basis(study, runId)));
  }

  private static String headline(AtSize largest) {
    String size = "With " + Digits.count(largest.size().rows(), "scenario");
    if (largest.spread() == null) {
      return size + ", no run found an optimum";
    }
    return size
        + ", the objective averages "
        + Digits.brief(largest.mean())
        + (Digits.present(largest.sd())
            ? " with a standard deviation of " + Digits.number(largest.sd(), 2)
            : "");
  }

  private static List<KeyFigure> keyFigures(StudyResult study, FigureBySize objective) {
    Truth truth = study.truth();
    AtSize largest = objective.largest();
    String sigma = truth == null ? "" : Digits.number(truth.sigma(), 4);
    return List.of(
        new KeyFigure(
            "True objective",
            truth == null ? "" : Digits.brief(truth.value()),
            truth == null ? "not found" : truth.exact() ? "exact" : "estimated"),
        new KeyFigure("Slope of log sd on log N", Digits.number(study.slope(), 3), "theory: -0.5"),
        new KeyFigure(
            "√N sd, at the largest N",
            Digits.number(largest.scaledSd(), 4),
            sigma.isEmpty() ? "" : "theory: " + sigma),
        new KeyFigure(
            "Coverage, at the largest N", Digits.percent(largest.coverage()), "nominal: 95%"));
  }

  private static List<Block> charts(List<FigureBySize> estimates, boolean byLine) {
    List<Json> drawn =
        estimates.stream()
            .filter(estimate -> estimate.sizes().stream().anyMatch(at -> at.spread() != null))
            .map(StudyPage::estimate)
            .toList();
    if (drawn.isEmpty()) {
      return List.of();
    }
    return List.of(
        new Block.Chart(
            "estimates",
            byLine ? "Convergence of each exposure" : "Convergence of the objective",
            new Json().put("estimates", drawn).put("named", byLine)),
        Block.aside(
            "A box spans the quartiles, and its whiskers the runs within 1.5 times that range. A"
                + " histogram shows √N times the error; with no truth, √N times the distance from"
                + " the mean."));
  }

  private static Json estimate(FigureBySize estimate) {
    return new Json()
        .put("name", estimate.name())
        .put("truth", estimate.truth())
        .put("slope", estimate.slope())
        .put(
            "sizes",
            estimate.sizes().stream()
                .filter(at -> at.spread() != null)
                .map(at -> StudyFiles.spread(at.spread()).put("rows", at.size().rows()))
                .toList());
  }

  private static Section basis(StudyResult study, String runId) {
    List<Fact> facts = new ArrayList<>(BasisSection.asked(study.problem()));
    facts.add(new Fact("Study", study.source()));
    facts.add(new Fact("Dependence", study.copula()));
    facts.add(new Fact("Seed", Long.toString(study.seed())));
    facts.add(BasisSection.software(study.tailboundVersion(), study.sparkVersion()));
    facts.add(new Fact("Size", StudyTables.size(study)));
    facts.add(new Fact("Run", runId));
    return Section.of("Basis", Block.facts(facts));
  }
}
