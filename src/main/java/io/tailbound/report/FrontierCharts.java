package io.tailbound.report;

import io.tailbound.problem.Limit;
import io.tailbound.problem.ObjectiveKind;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.FreshFigures;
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

/** The charts of a frontier, and their data. */
final class FrontierCharts {
  private final Frontier frontier;
  private final ResolvedProblem problem;
  private final ObjectiveKind kind;

  /** The points that have a mix, by rising limit. */
  private final List<Point> solved;

  /** Whether to draw the curve on fresh scenarios too. */
  private final boolean flattered;

  FrontierCharts(Frontier frontier, List<Point> solved) {
    this.frontier = frontier;
    this.solved = solved;
    problem = frontier.problem();
    kind = problem.objective().kind();
    flattered = solved.stream().anyMatch(point -> FreshWords.material(point.mix()) != null);
  }

  List<Section> sections() {
    Json chart = data();
    boolean banded = solved.stream().anyMatch(point -> interval(mix(point)) != null);
    boolean ownChart = kind.utility() != null;
    return List.of(
        Section.of(
            "The frontier",
            new Block.Chart("frontier", "Expected result against capital", chart),
            Block.aside(
                Phrases.sentences(
                    "Each point is solved on all the scenarios. The line only joins them.",
                    flattered
                        ? "The dashed line is what to expect of the same mixes on fresh scenarios."
                        : "",
                    banded && !ownChart ? band() : ""))),
        !ownChart
            ? Section.NONE
            : Section.of(
                "The utility along the frontier",
                new Block.Chart(
                    "utility",
                    Phrases.capitalised(Phrases.goal(problem)) + " against capital",
                    chart),
                Block.aside(banded ? band() : "")),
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

  private Json data() {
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
    return new Json()
        .put("points", solved.stream().map(this::point).toList())
        .put("interval_of", intervalOf())
        .put("current", current == null ? null : position(current).put("name", "In force"))
        .put("matches", matches())
        // The chart's axis is the capital, which a max on the VaR does not cap.
        .put("max", limit.measure() == RiskMeasure.CVAR ? limit.max() : null)
        .put("lines", charted.stream().map(this::line).toList())
        .put("line_count", ranked.size())
        .put(
            "other_capitals",
            solved.stream()
                .map(point -> capitalOf(ranked.subList(charted.size(), ranked.size()), point))
                .toList());
  }

  private List<Json> matches() {
    List<Json> matches = new ArrayList<>();
    Mix sameCapital = FrontierMatches.mixOf(frontier.sameCapital());
    Mix sameResult = FrontierMatches.mixOf(frontier.sameResult());
    if (sameCapital != null) {
      String name = FrontierMatches.sameCapitalLabel(problem);
      matches.add(position(sameCapital).put("name", name).put("side", "left"));
    }
    if (sameResult != null) {
      matches.add(position(sameResult).put("name", FrontierMatches.SAME_RESULT).put("side", "top"));
    }
    return matches;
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
    Mix mix = mix(point);
    Double multiplier = mix.limits().get(problem.objective().limit()).multiplier();
    Double value = mix.objective().value();
    return position(mix)
        .put("max", point.max())
        .put("utility", kind.utility() == null || value == null ? null : -value)
        .put("interval", interval(mix))
        .put("proven", point.status() == Status.OPTIMAL)
        .put("price", multiplier == null ? null : multiplier * Phrases.worthFactor(problem));
  }

  /** The key of the figure that the points' intervals are of. */
  private String intervalOf() {
    if (kind.utility() != null) {
      return "utility";
    }
    return kind.maximisesFigure() ? "expected_result" : "capital";
  }

  /** The objective's interval as one of that figure, with the mix's costs and capital held. */
  private @Nullable Interval interval(Mix mix) {
    Interval objective = mix.objective().interval();
    if (objective == null || !Digits.present(objective.high() - objective.low())) {
      return null;
    }
    double sign = kind.maximisesFigure() ? -1 : 1;
    Interval figure =
        Phrases.scaled(objective, sign * (kind.dividesByCapital() ? mix.capital() : 1));
    double costs = kind.utility() == null ? -sign * mix.costs() : 0;
    return new Interval(figure.low() + costs, figure.high() + costs);
  }

  private String band() {
    return "The %s the 95%% interval of the %s %s%s. The points share their scenarios, so they tend to err the same way."
        .formatted(
            kind.maximisesFigure() ? "band is" : "bars are",
            kind.utility() == null && !kind.dividesByCapital()
                ? intervalOf().replace('_', ' ')
                : Phrases.goal(problem),
            Phrases.searched(problem.asFrontierPoint())
                ? "of each mix as it stands"
                : "that is best under the model at each max",
            kind.dividesByCapital() ? ", as a result on that point's capital" : "");
  }

  private Json position(Mix mix) {
    FreshFigures fresh = flattered ? mix.fresh() : null;
    return new Json()
        .put("capital", mix.capital())
        .put("expected_result", mix.expectedResult())
        .put("return_on_capital", mix.returnOnCapital())
        .put("fresh", fresh == null ? null : List.of(fresh.capital(), fresh.expectedResult()));
  }

  private Json line(int position) {
    List<LineFigures> path = solved.stream().map(p -> mix(p).lines().get(position)).toList();
    return new Json()
        .put("name", problem.lines().get(position).name())
        .put("exposures", path.stream().map(LineFigures::exposure).toList())
        .put("capitals", path.stream().map(LineFigures::capital).toList());
  }

  private static Mix mix(Point point) {
    return Objects.requireNonNull(point.mix());
  }
}
