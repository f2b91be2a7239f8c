package io.tailbound.report;

import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Turnover;
import io.tailbound.problem.Values;
import io.tailbound.report.Block.Fact;
import io.tailbound.result.Provenance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The end of a report: what was asked, of which scenarios, and in which run. */
final class BasisSection {
  private BasisSection() {}

  static Section of(RunFacts run, String runId) {
    return Section.of("Basis", Block.facts(facts(run, runId)));
  }

  static List<Fact> facts(RunFacts run, String runId) {
    List<Fact> facts = new ArrayList<>(asked(run.problem()));
    facts.add(
        new Fact(
            "Values",
            run.problem().values() == Values.LOSSES
                ? "losses: a line's result is its premium less the value"
                : "results: a line's result is its premium plus the value"));
    Provenance source = run.provenance();
    if (source != null) {
      String kind = " (" + source.format() + ", " + source.layout() + ")";
      facts.add(new Fact("Scenarios", source.source() + kind));
      facts.add(new Fact("Rows", Objects.requireNonNullElse(source.filter(), "all")));
      facts.add(new Fact("Weights", Objects.requireNonNullElse(source.weight(), "equal")));
      facts.add(new Fact("Columns left out", Phrases.list(source.leftOut())));
      facts.add(
          source.engine().equals("local")
              ? new Fact("Software", "tailbound " + source.tailboundVersion() + ", local engine")
              : software(source.tailboundVersion(), source.sparkVersion()));
    }
    facts.add(new Fact("Size", run.size()));
    facts.add(new Fact("Run", runId));
    return facts;
  }

  static Fact software(String tailbound, String spark) {
    return new Fact("Software", "tailbound " + tailbound + " on Spark " + spark);
  }

  static List<Fact> asked(ResolvedProblem problem) {
    Objective objective = problem.objective();
    String direction = objective.kind().maximisesFigure() ? "the most " : "the least ";
    List<Fact> facts = new ArrayList<>();
    facts.add(new Fact("Aim", direction + Phrases.goal(problem)));
    facts.add(
        new Fact(
            "Capital",
            "the CVaR (TVaR) of the limit " + Phrases.quoted(problem.capitalLimit().name())));
    problem.limits().forEach(limit -> facts.add(new Fact("Limit", limit(limit, problem))));
    facts.add(new Fact("Least expected result", Digits.whole(objective.minResult())));
    facts.add(
        new Fact(
            "Cost of capital",
            objective.costOfCapital().stream()
                .map(BasisSection::cost)
                .collect(Collectors.joining(", plus "))));
    facts.add(new Fact("Steps", sizes(problem, Line::step)));
    facts.add(new Fact("Minimum lines", sizes(problem, Line::minLine)));
    facts.add(new Fact("Turnover", turnover(problem.turnover())));
    facts.add(new Fact("Utility", utility(objective.kind().utilitySettings())));
    return facts;
  }

  private static String limit(Limit limit, ResolvedProblem problem) {
    return limit.name()
        + ": "
        + LimitWords.of(limit, problem)
        + (Digits.present(limit.max()) ? ", at most " + Digits.whole(limit.max()) : ", no max")
        + (limit.confidence() == null
            ? ""
            : ", with " + Digits.level(limit.confidence()) + " confidence");
  }

  /** Such as "0.005 and 0.2, on 380 lines"; empty where no line has the setting. */
  private static String sizes(ResolvedProblem problem, ToDoubleFunction<Line> setting) {
    double[] sizes =
        problem.lines().stream().mapToDouble(setting).filter(size -> size > 0).toArray();
    List<String> distinct =
        Arrays.stream(sizes).sorted().distinct().mapToObj(Digits::whole).toList();
    return sizes.length == 0
        ? ""
        : Phrases.list(distinct) + ", on " + Digits.count(sizes.length, "line");
  }

  private static String cost(CapitalCost cost) {
    String base = "the capital" + (cost.above() == 0 ? "" : " above " + Digits.whole(cost.above()));
    return cost.exponent() == 1
        ? Digits.level(cost.rate()) + " of " + base
        : Digits.whole(cost.rate()) + " × (" + base + ")^" + Digits.whole(cost.exponent());
  }

  private static String turnover(@Nullable Turnover turnover) {
    if (turnover == null) {
      return "";
    }
    return (Digits.present(turnover.max()) ? "at most " + Digits.whole(turnover.max()) : "no max")
        + (turnover.cost() == 0
            ? ""
            : ", at a cost of " + Digits.whole(turnover.cost()) + " a unit")
        + (Digits.present(turnover.maxChanges())
            ? ", with at most " + Digits.count((long) turnover.maxChanges(), "line") + " changed"
            : "");
  }

  /** Such as "power, with risk aversion 2 and wealth 300", or the class of a caller's utility. */
  private static String utility(Map<String, Object> settings) {
    List<String> numbers = new ArrayList<>();
    settings.forEach(
        (key, value) -> {
          if (value instanceof Double number) {
            numbers.add(key.replace('_', ' ') + " " + Digits.whole(number));
          }
        });
    return numbers.isEmpty()
        ? settings.getOrDefault("class", "").toString()
        : settings.get("kind") + ", with " + Phrases.list(numbers);
  }
}
