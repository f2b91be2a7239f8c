package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.ObjectiveFigures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys that describe a mix, in result.json and at each point of frontier.json. */
final class MixJson {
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
        .put("lines", LineRow.of(mix, current, problem).stream().map(MixJson::line).toList())
        .put("limits", mix.limits().stream().map(MixJson::limit).toList())
        .put("constraints", mix.constraints())
        .put("turnover", mix.turnover())
        .put("min_result", mix.minResult())
        .put("exceedance", mix.exceedance().isEmpty() ? null : exceedance(mix));
  }

  static Json exceedance(Mix mix) {
    return new Json()
        .put("exact", mix.exceedanceExact())
        .put(
            "return_periods",
            mix.exceedance().stream().map(Mix.ReturnPeriodLoss::returnPeriod).toList())
        .put("losses", mix.exceedance().stream().map(Mix.ReturnPeriodLoss::loss).toList());
  }

  static Json line(LineRow row) {
    LineFigures line = row.figures();
    return new Json()
        .put("name", line.name())
        .put("exposure", line.exposure())
        .put("std_error", line.stdError())
        .put("interval", line.interval())
        .put("current", row.current())
        .put("change", row.change())
        .put("expected_result", line.expectedResult())
        .put("capital", line.capital())
        .put("capital_share", row.capitalShare())
        .put("return_on_capital", line.returnOnCapital())
        .put("min", row.terms().min())
        .put("max", row.terms().max())
        .put("bound", row.bound())
        .put("bound_multiplier", line.boundMultiplier())
        .put("entry_premium", line.entryPremium())
        .put("breached", line.breached());
  }

  private static Json objective(ObjectiveFigures objective) {
    return new Json()
        .put("value", objective.value())
        .put("lower_bound", objective.lowerBound())
        .put("gap", objective.gap())
        .put("std_error", objective.stdError())
        .put("interval", objective.interval())
        .put("scenarios_for_one_percent", objective.scenariosForOnePercent());
  }

  private static Json limit(LimitFigures limit) {
    return new Json()
        .put("name", limit.name())
        .put("alpha", limit.alpha())
        .put("max", limit.max())
        .put("var", limit.valueAtRisk())
        .put("cvar", limit.cvar())
        .put("multiplier", limit.multiplier())
        .put("std_error", limit.stdError())
        .put("interval", limit.interval())
        .put("binding", limit.binding())
        .put("breached", limit.breached())
        .put("confidence", limit.confidence())
        .put("margin", limit.margin())
        .put("margin_cost", limit.marginCost());
  }
}
