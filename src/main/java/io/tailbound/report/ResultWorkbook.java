package io.tailbound.report;

import io.tailbound.problem.LineLabels;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.report.Block.Fact;
import io.tailbound.result.Estimate;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Gain;
import io.tailbound.result.Interval;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The sheets of result.xlsx. They are the same whatever the status, and empty where there is no
 * mix.
 */
final class ResultWorkbook {
  private static final Set<String> SHARES = Set.of("capital_share", "return_on_capital");

  private final Result result;
  private final ResolvedProblem problem;
  private final @Nullable Mix mix;
  private final @Nullable Mix current;
  private final List<LineRow> lines;

  private ResultWorkbook(Result result) {
    this.result = result;
    problem = result.problem();
    mix = result.mix();
    current = result.current();
    lines = mix == null ? List.of() : LineRow.of(mix, current, problem);
  }

  static byte[] of(Result result, String runId) {
    ResultWorkbook book = new ResultWorkbook(result);
    return Xlsx.of(
        List.of(
            book.summary(runId),
            book.lines(),
            book.limits(),
            book.returnPeriods(),
            book.constraints(),
            book.groups()));
  }

  private Sheet<Item> summary(String runId) {
    List<Item> items = new ArrayList<>();
    items.add(new Item("Status", result.status(), null));
    items.add(figure("Expected result", Mix::expectedResult));
    items.add(figure("Costs", Mix::costs));
    items.add(figure("Capital", Mix::capital));
    items.add(figure("Return on capital", Mix::returnOnCapital));
    items.add(figure("Objective", m -> m.objective().value()));
    items.add(figure("Std error of the objective", m -> m.objective().stdError()));
    items.add(figure("95% interval of the objective, low", MixParts.ofInterval(Interval::low)));
    items.add(figure("95% interval of the objective, high", MixParts.ofInterval(Interval::high)));
    items.add(figure("Lower bound", m -> m.objective().lowerBound()));
    items.add(figure("Relative gap", m -> m.objective().gap()));
    items.add(figure("Objective with fractions", m -> m.objective().fractionalValue()));
    items.add(new Item("Scenarios", result.scenarios(), null));
    items.addAll(onFresh());
    items.addAll(gain("Gain", Gain::objective));
    items.addAll(gain("Risk-adjusted gain", Gain::riskAdjusted));
    List<Fact> words = new ArrayList<>();
    words.add(new Fact("Outcome", Decision.headline(result)));
    words.add(new Fact("Optimism", FreshWords.of(result)));
    words.add(new Fact(GainWords.QUESTION, GainWords.of(result)));
    words.add(new Fact("Message", result.message()));
    result.conflict().forEach(name -> words.add(new Fact("Conflict", name)));
    result.warnings().forEach(warning -> words.add(new Fact("Warning", warning)));
    words.addAll(BasisSection.facts(RunFacts.of(result), runId));
    words.stream()
        .filter(fact -> !fact.value().isEmpty())
        .forEach(fact -> items.add(new Item(fact.label(), fact.value(), null)));
    return new Sheet<>("Summary", items)
        .column("item", Item::label)
        .column("value", Item::value)
        .column("in_force", Item::inForce);
  }

  private List<Item> onFresh() {
    FreshFigures fresh = mix == null ? null : mix.fresh();
    return List.of(
        figure("Fresh expected result", MixParts.ofFresh(FreshFigures::expectedResult)),
        figure("Fresh capital", MixParts.ofFresh(FreshFigures::capital)),
        figure("Fresh objective", MixParts.ofFresh(FreshFigures::objective)),
        new Item(
            "Scenarios for a small optimism",
            fresh == null ? null : fresh.scenariosForSmallOptimism(),
            null));
  }

  private List<Item> gain(String label, Function<Gain, @Nullable Estimate> part) {
    Gain gain = mix == null ? null : mix.gain();
    Estimate estimate = gain == null ? null : part.apply(gain);
    Interval interval = estimate == null ? null : estimate.interval();
    return List.of(
        new Item(label, estimate == null ? null : estimate.value(), null),
        new Item(label + ", 95% interval, low", interval == null ? null : interval.low(), null),
        new Item(label + ", 95% interval, high", interval == null ? null : interval.high(), null));
  }

  private Item figure(String label, Function<Mix, @Nullable Double> figure) {
    return new Item(
        label,
        mix == null ? null : figure.apply(mix),
        current == null ? null : figure.apply(current));
  }

  private Sheet<Integer> lines() {
    Sheet<Integer> sheet = new Sheet<>("Lines", IntStream.range(0, lines.size()).boxed().toList());
    ResultCsv.lineColumns()
        .forEach(
            (key, figure) -> {
              if (SHARES.contains(key)) {
                sheet.share(key, line -> figure.apply(lines.get(line)));
              } else {
                sheet.column(key, line -> figure.apply(lines.get(line)));
              }
            });
    problem.labels().forEach(labels -> sheet.column(labels.column(), labels.values()::get));
    return sheet;
  }

  private Sheet<LimitRow> limits() {
    Mix before = current;
    return new Sheet<>("Limits", mix == null ? List.of() : LimitRow.of(mix, problem))
        .column("name", LimitRow::name)
        .column("description", limit -> LimitWords.of(limit.terms(), problem))
        .column("basis", limit -> limit.terms().basis())
        .column("measure", limit -> limit.terms().measure())
        .column("alpha", limit -> limit.terms().alpha())
        .column("return_period", limit -> LimitWords.returnPeriod(limit.terms()))
        .column("max", limit -> limit.figures().max())
        .column("var", limit -> limit.figures().valueAtRisk())
        .column("cvar", limit -> limit.figures().cvar())
        .column("std_error", limit -> limit.figures().stdError())
        .share("used", LimitRow::used)
        .column("binding", limit -> limit.figures().binding())
        .column("breached", limit -> limit.figures().breached())
        .column("multiplier", limit -> limit.figures().multiplier())
        .column(
            "var_in_force",
            limit -> before == null ? null : before.limits().get(limit.position()).valueAtRisk())
        .column(
            "cvar_in_force",
            limit -> before == null ? null : before.limits().get(limit.position()).cvar())
        .column("fresh", LimitRow::fresh)
        .share("fresh_used", LimitRow::freshUsed);
  }

  private Sheet<CurvePoint> returnPeriods() {
    List<CurvePoint> points = new ArrayList<>();
    if (mix != null) {
      for (LossCurve curve : LossCurve.of(mix, current, problem)) {
        curve.after().forEach(point -> points.add(new CurvePoint(curve, point.returnPeriod())));
      }
    }
    boolean exact = mix != null && ExceedanceSection.isExact(mix, current);
    return new Sheet<>("Return periods", points)
        .column("curve", point -> point.curve().title())
        .column("return_period", CurvePoint::period)
        .column("loss", point -> LossCurve.at(point.curve().after(), point.period()))
        .column("loss_in_force", point -> LossCurve.at(point.curve().before(), point.period()))
        .column("change", point -> ExceedanceSection.change(point.curve(), point.period()))
        .column("exact", point -> exact)
        .column("limits", point -> names(point.curve().limits()));
  }

  /** They tell apart two curves on as many lines, which have the same title. */
  private static String names(List<LimitRow> limits) {
    return String.join(", ", limits.stream().map(LimitRow::name).toList());
  }

  private Sheet<RuleRow> constraints() {
    return new Sheet<>("Constraints", mix == null ? List.of() : RuleRow.constraints(mix))
        .column("name", RuleRow::name)
        .column("value", RuleRow::value)
        .column("min", RuleRow::min)
        .column("max", RuleRow::max)
        .column("binding", RuleRow::binding)
        .column("breached", RuleRow::breached)
        .column("multiplier", RuleRow::rise);
  }

  private Sheet<GroupRow> groups() {
    List<GroupRow> rows = new ArrayList<>();
    for (LineLabels labels : problem.labels()) {
      LineGroup.by(labels, lines).forEach(group -> rows.add(new GroupRow(labels.column(), group)));
    }
    Sheet<GroupRow> sheet =
        new Sheet<>("Groups", rows)
            .column("column", GroupRow::column)
            .column("group", row -> row.group().name());
    beforeAndAfter(sheet, "lines_held", LineSums::held);
    beforeAndAfter(sheet, "premium", LineSums::premium);
    beforeAndAfter(sheet, "expected_result", LineSums::expectedResult);
    beforeAndAfter(sheet, "capital", LineSums::capital);
    return sheet;
  }

  private static void beforeAndAfter(
      Sheet<GroupRow> sheet, String heading, Function<LineSums, Double> figure) {
    sheet
        .column(heading, row -> figure.apply(row.group().after()))
        .column(heading + "_in_force", row -> figure.apply(row.group().before()));
  }

  private record Item(String label, @Nullable Object value, @Nullable Double inForce) {}

  private record CurvePoint(LossCurve curve, double period) {}

  private record GroupRow(String column, LineGroup group) {}
}
