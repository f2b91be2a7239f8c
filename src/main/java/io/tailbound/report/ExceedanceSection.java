package io.tailbound.report;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The losses by return period, before and after: as curves with the limits marked, and in a table.
 */
final class ExceedanceSection {
  private static final List<Double> USUAL_PERIODS =
      List.of(5.0, 10.0, 25.0, 50.0, 100.0, 200.0, 250.0, 500.0, 1000.0);

  /** The table has room for the aggregate curve and the occurrence curve. */
  private static final int CURVES_IN_THE_TABLE = 2;

  private ExceedanceSection() {}

  static Section of(Mix mix, @Nullable Mix current, ResolvedProblem problem) {
    List<LossCurve> curves = LossCurve.of(mix, current, problem);
    if (curves.isEmpty()) {
      return Section.NONE;
    }
    Json chart = new Json().put("curves", curves.stream().map(curve -> json(curve, mix)).toList());
    List<Block> blocks = new ArrayList<>();
    blocks.add(new Block.Chart("exceedance", "Loss by return period", chart));
    blocks.add(
        Block.aside(
            "A curve gives the VaR (PML): the loss that is passed once in so many scenarios. The TVaR is the mean loss over that tail. "
                + LimitWords.glossary(curves.stream().map(LossCurve::loss).toList())
                + (curves.stream().anyMatch(curve -> curve.loss().aboveMean())
                    ? " A curve above the mean shows the loss less its mean."
                    : " A negative loss is a profit.")
                + (isExact(mix, current)
                    ? ""
                    : " The curves and the table below come from a sample of the scenarios; the marked figures are exact.")));
    blocks.addAll(table(curves.subList(0, Math.min(curves.size(), CURVES_IN_THE_TABLE))));
    return Section.of("Losses by return period", blocks);
  }

  static boolean isExact(Mix mix, @Nullable Mix current) {
    return mix.exceedanceExact() && (current == null || current.exceedanceExact());
  }

  /** Those of the usual return periods that the curve reaches. */
  private static List<Double> periods(LossCurve curve) {
    return USUAL_PERIODS.stream()
        .filter(period -> LossCurve.at(curve.after(), period) != null)
        .toList();
  }

  private static List<Block> table(List<LossCurve> curves) {
    List<Double> periods =
        curves.stream().flatMap(curve -> periods(curve).stream()).distinct().sorted().toList();
    if (periods.isEmpty()) {
      return List.of();
    }
    Table.Builder<Double> table =
        Table.over(periods).text("Return period", period -> "1 in " + Digits.whole(period));
    for (LossCurve curve : curves) {
      String loss = LimitWords.basis(curve.loss()) + LimitWords.inBrackets(curve.scope());
      List<@Nullable Double> all = new ArrayList<>();
      periods.forEach(
          period ->
              all.addAll(
                  Arrays.asList(
                      LossCurve.at(curve.before(), period), LossCurve.at(curve.after(), period))));
      var digits = Digits.fitting(all);
      table
          .figure(loss + " in force", period -> digits.apply(LossCurve.at(curve.before(), period)))
          .figure(loss + " this mix", period -> digits.apply(LossCurve.at(curve.after(), period)))
          .figure("Change", period -> Digits.signed(digits.apply(change(curve, period))));
    }
    return List.of(table.build());
  }

  static @Nullable Double change(LossCurve curve, double period) {
    Double before = LossCurve.at(curve.before(), period);
    Double after = LossCurve.at(curve.after(), period);
    return before == null || after == null ? null : Comparison.difference(after, before);
  }

  private static Json json(LossCurve curve, Mix mix) {
    return new Json()
        .put("title", curve.title())
        .put("quantile", LimitWords.quantile(curve.loss()))
        .put("mix", MixJson.curve(curve.after(), mix))
        .put("current", MixJson.curve(curve.before(), mix))
        .put("limits", curve.limits().stream().map(ExceedanceSection::json).toList());
  }

  private static Json json(LimitRow limit) {
    return new Json()
        .put("name", limit.name())
        .put("return_period", LimitWords.returnPeriod(limit.terms()))
        .put("measure", limit.figures().measure())
        .put("var", limit.figures().valueAtRisk())
        .put("cvar", limit.figures().cvar())
        .put("max", limit.figures().max());
  }
}
