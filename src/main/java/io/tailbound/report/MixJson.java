package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Estimate;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Gain;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The keys that describe a mix, in result.json and at each point of frontier.json. */
final class MixJson {
  /** The keys of a line in order, each with its figure. lines.csv takes its columns from here. */
  static final Map<String, Function<LineRow, @Nullable Object>> LINE_KEYS = lineKeys();

  private static final ObjectiveFigures NO_OBJECTIVE =
      new ObjectiveFigures(null, null, null, null, null);

  /** Stands in for an absent mix, so that the keys are the same whatever the status. */
  private static final Mix NO_MIX =
      new Mix(
          NO_OBJECTIVE,
          Double.NaN,
          Double.NaN,
          Double.NaN,
          null,
          List.of(),
          List.of(),
          List.of(),
          null,
          null,
          List.of(),
          false);

  private MixJson() {}

  static Json of(@Nullable Mix found, @Nullable Mix current, ResolvedProblem problem) {
    Mix mix = found == null ? NO_MIX : found;
    return new Json()
        .put("objective", objective(mix.objective()))
        .put("expected_result", mix.expectedResult())
        .put("capital", mix.capital())
        .put("costs", mix.costs())
        .put("return_on_capital", mix.returnOnCapital())
        .put("fresh", fresh(mix.fresh()))
        .put("gain", gain(mix.gain()))
        .put("lines", Json.each(LineRow.of(mix, current, problem), MixJson::line))
        .put("limits", LimitRow.of(mix, problem).stream().map(limit -> limit(limit, mix)).toList())
        .put("constraints", mix.constraints())
        .put("turnover", mix.turnover())
        .put("changes", mix.changes())
        .put("min_result", mix.minResult())
        .put("exceedance", curve(mix.exceedance(), mix))
        .put("occurrence_exceedance", curve(mix.occurrenceExceedance(), mix))
        .put("aggregate_exceedance", curve(mix.aggregateExceedance(), mix));
  }

  /** One of a mix's curves, or null if it is empty. */
  static @Nullable Json curve(List<Mix.ReturnPeriodLoss> points, Mix mix) {
    if (points.isEmpty()) {
      return null;
    }
    return new Json()
        .put("exact", mix.exceedanceExact())
        .put("return_periods", points.stream().map(Mix.ReturnPeriodLoss::returnPeriod).toList())
        .put("losses", points.stream().map(Mix.ReturnPeriodLoss::loss).toList());
  }

  static Json line(LineRow row) {
    Json json = new Json();
    LINE_KEYS.forEach((key, figure) -> json.put(key, figure.apply(row)));
    return json;
  }

  private static Map<String, Function<LineRow, @Nullable Object>> lineKeys() {
    Map<String, Function<LineRow, @Nullable Object>> keys = new LinkedHashMap<>();
    keys.put("name", LineRow::name);
    keys.put("exposure", row -> row.figures().exposure());
    keys.put("std_error", row -> row.figures().stdError());
    keys.put("interval", row -> row.figures().interval());
    keys.put("current", LineRow::current);
    keys.put("change", LineRow::change);
    keys.put("expected_result", row -> row.figures().expectedResult());
    keys.put("capital", row -> row.figures().capital());
    keys.put("capital_share", LineRow::capitalShare);
    keys.put("return_on_capital", row -> row.figures().returnOnCapital());
    keys.put("min", row -> row.terms().min());
    keys.put("max", row -> row.terms().max());
    keys.put("bound", LineRow::bound);
    keys.put("bound_multiplier", row -> row.figures().boundMultiplier());
    keys.put("entry_premium", row -> row.figures().entryPremium());
    keys.put("breached", row -> row.figures().breached());
    return keys;
  }

  private static Json objective(ObjectiveFigures objective) {
    return new Json()
        .put("value", objective.value())
        .put("lower_bound", objective.lowerBound())
        .put("gap", objective.gap())
        .put("fractional_value", objective.fractionalValue())
        .put("std_error", objective.stdError())
        .put("interval", objective.interval())
        .put("scenarios_for_one_percent", objective.scenariosForOnePercent());
  }

  private static Json fresh(@Nullable FreshFigures fresh) {
    return new Json()
        .put("objective", fresh == null ? null : fresh.objective())
        .put("expected_result", fresh == null ? null : fresh.expectedResult())
        .put("capital", fresh == null ? null : fresh.capital())
        .put("material", fresh == null ? null : fresh.material())
        .put(
            "scenarios_for_small_optimism",
            fresh == null ? null : fresh.scenariosForSmallOptimism());
  }

  private static Json gain(@Nullable Gain gain) {
    return new Json()
        .put("objective", estimate(gain == null ? null : gain.objective()))
        .put("risk_adjusted", estimate(gain == null ? null : gain.riskAdjusted()))
        .put("finding", gain == null ? null : gain.finding());
  }

  private static Json estimate(@Nullable Estimate estimate) {
    return new Json()
        .put("value", estimate == null ? null : estimate.value())
        .put("std_error", estimate == null ? null : estimate.stdError())
        .put("interval", estimate == null ? null : estimate.interval());
  }

  private static Json limit(LimitRow row, Mix mix) {
    LimitFigures limit = row.figures();
    return new Json()
        .put("name", limit.name())
        .put("alpha", limit.alpha())
        .put("basis", limit.basis())
        .put("measure", limit.measure())
        .put("max", limit.max())
        .put("var", limit.valueAtRisk())
        .put("cvar", limit.cvar())
        .put("fresh", row.fresh())
        .put("multiplier", limit.multiplier())
        .put("std_error", limit.stdError())
        .put("interval", limit.interval())
        .put("binding", limit.binding())
        .put("breached", limit.breached())
        .put("confidence", limit.confidence())
        .put("margin", limit.margin())
        .put("margin_cost", limit.marginCost())
        .put("exceedance", curve(limit.exceedance(), mix))
        .put("driving_events", limit.drivingEvents());
  }
}
