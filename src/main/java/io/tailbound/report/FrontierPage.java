package io.tailbound.report;

import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.report.Page.KeyFigure;
import io.tailbound.result.Frontier;
import io.tailbound.result.Frontier.Point;
import io.tailbound.result.Interval;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Status;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
      sections.addAll(charts());
    }
    sections.add(FrontierTable.points(frontier));
    sections.add(FrontierTable.inForce(frontier.current(), problem));
    sections.add(Basis.of(RunFacts.of(frontier), runId));
    return new Page(
        "Efficient frontier",
        ResultPage.verdict(frontier.status(), 0, problem),
        Page.Tone.of(frontier.status()),
        headline(),
        List.of(frontier.message(), againstInForce()),
        List.of(),
        solved.isEmpty() ? List.of() : keyFigures(),
        sections);
  }

  private String headline() {
    if (solved.isEmpty()) {
      return Decision.withoutMix(frontier.status());
    }
    Mix first = mix(solved.get(0));
    Mix last = mix(solved.get(solved.size() - 1));
    String capital = span(first.capital(), last.capital());
    String result = span(first.expectedResult(), last.expectedResult());
    return "A capital of " + capital + " gives an expected result of " + result;
  }

  /**
   * Says how much more the same capital could earn. It quotes a solved point and never
   * interpolates, so that an actual mix achieves what is claimed.
   */
  private String againstInForce() {
    Mix current = frontier.current();
    if (current == null) {
      return "";
    }
    String claim =
        "With no more capital than the book in force, the expected result can rise from %s to "
            .formatted(Digits.brief(current.expectedResult()));
    return solved.stream()
        .map(FrontierPage::mix)
        .filter(mix -> Comparison.difference(mix.capital(), current.capital()) <= 0)
        .filter(mix -> Comparison.difference(mix.expectedResult(), current.expectedResult()) > 0)
        .max(Comparator.comparingDouble(Mix::expectedResult))
        .map(mix -> claim + Digits.brief(mix.expectedResult()) + ".")
        .orElse("");
  }

  private List<KeyFigure> keyFigures() {
    List<KeyFigure> figures = new ArrayList<>();
    figures.add(keyFigure("Least capital", mix(solved.get(0))));
    solved.stream()
        .map(FrontierPage::mix)
        .filter(mix -> Digits.present(mix.returnOnCapital()))
        .max(Comparator.comparingDouble(mix -> Objects.requireNonNull(mix.returnOnCapital())))
        .ifPresent(mix -> figures.add(keyFigure("Capital with the best return", mix)));
    figures.add(keyFigure("Most capital", mix(solved.get(solved.size() - 1))));
    if (frontier.current() != null) {
      figures.add(keyFigure("Capital in force", frontier.current()));
    }
    return figures;
  }

  private static KeyFigure keyFigure(String label, Mix mix) {
    String rate = Digits.percent(mix.returnOnCapital());
    String remark =
        "result " + Digits.brief(mix.expectedResult()) + (rate.isEmpty() ? "" : ", return " + rate);
    return new KeyFigure(label, Digits.brief(mix.capital()), remark);
  }

  private List<Section> charts() {
    Mix current = frontier.current();
    double[] largest =
        IntStream.range(0, problem.lines().size()).mapToDouble(this::largestCapital).toArray();
    List<Integer> ranked =
        IntStream.range(0, largest.length)
            .boxed()
            .sorted(Comparator.comparingDouble(line -> -largest[line]))
            .toList();
    List<Integer> charted = ranked.stream().limit(LineTable.MOST_IN_A_PAGE).sorted().toList();
    Limit limit = problem.capitalLimit();
    Json chart =
        new Json()
            .put("points", solved.stream().map(this::point).toList())
            .put("current", current == null ? null : position(current))
            // The chart's axis is the capital, which a max on the VaR does not cap.
            .put("max", limit.measure() == RiskMeasure.CVAR ? limit.max() : null)
            .put("lines", charted.stream().map(this::line).toList())
            .put("line_count", ranked.size())
            .put(
                "other_capitals",
                solved.stream()
                    .map(point -> capitalOf(ranked.subList(charted.size(), ranked.size()), point))
                    .toList());
    return List.of(
        Section.of(
            "The frontier",
            new Block.Chart("frontier", "Expected result against capital", chart),
            Block.aside(
                "Each point is solved on all the scenarios. The line only joins them."
                    + (solved.stream().anyMatch(point -> resultInterval(mix(point)) != null)
                        ? band()
                        : ""))),
        !FrontierTable.hasPrices(frontier)
            ? Section.NONE
            : Section.of(
                "What more capital is worth",
                new Block.Chart(
                    "price",
                    Phrases.capitalised(Phrases.worthUnit(problem)) + " per unit of capital",
                    chart)),
        Section.of(
            "The mix along the frontier",
            new Block.Chart("allocation", "Capital by line", chart),
            new Block.Chart("paths", "Exposure by line", chart)));
  }

  private double largestCapital(int line) {
    return solved.stream()
        .mapToDouble(point -> Math.abs(mix(point).lines().get(line).capital()))
        .max()
        .orElse(0);
  }

  private static double capitalOf(List<Integer> lines, Point point) {
    return lines.stream().mapToDouble(line -> mix(point).lines().get(line).capital()).sum();
  }

  private Json point(Point point) {
    Double multiplier = mix(point).limits().get(problem.objective().limit()).multiplier();
    return position(mix(point))
        .put("max", point.max())
        .put("interval", resultInterval(mix(point)))
        .put("proven", point.status() == Status.OPTIMAL)
        .put("price", multiplier == null ? null : multiplier * Phrases.worthFactor(problem));
  }

  /**
   * The objective's interval, as one of the expected result. Only max-result has it in that unit.
   */
  private @Nullable Interval resultInterval(Mix mix) {
    Interval interval = mix.objective().interval();
    return interval == null || !Phrases.isInResult(problem)
        ? null
        : new Interval(mix.costs() - interval.high(), mix.costs() - interval.low());
  }

  private String band() {
    return " The band is the 95% interval of the "
        + Phrases.goal(problem)
        + (Phrases.searched(problem) ? " of each mix as it stands" : " at each max")
        + ". The points share their scenarios, so they tend to err the same way.";
  }

  private static Json position(Mix mix) {
    return new Json()
        .put("capital", mix.capital())
        .put("expected_result", mix.expectedResult())
        .put("return_on_capital", mix.returnOnCapital());
  }

  private Json line(int position) {
    List<LineFigures> path = solved.stream().map(p -> mix(p).lines().get(position)).toList();
    return new Json()
        .put("name", problem.lines().get(position).name())
        .put("exposures", path.stream().map(LineFigures::exposure).toList())
        .put("capitals", path.stream().map(LineFigures::capital).toList());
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
