package io.tailbound.report;

import io.tailbound.problem.Line;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** lines.csv and frontier.csv. They hold no id and no time, so equal answers give equal bytes. */
final class ResultCsv {
  private ResultCsv() {}

  static String lines(Result result) {
    Mix mix = result.mix();
    return new Csv<LineRow>()
        .column("name", LineRow::name)
        .column("exposure", row -> row.figures().exposure())
        .column("std_error", row -> row.figures().stdError())
        .column("current", LineRow::current)
        .column("change", LineRow::change)
        .column("expected_result", row -> row.figures().expectedResult())
        .column("capital", row -> row.figures().capital())
        .column("capital_share", LineRow::capitalShare)
        .column("return_on_capital", row -> row.figures().returnOnCapital())
        .column("min", row -> row.terms().min())
        .column("max", row -> row.terms().max())
        .column("bound", LineRow::bound)
        .column("bound_multiplier", row -> row.figures().boundMultiplier())
        .column("entry_premium", row -> row.figures().entryPremium())
        .column("breached", row -> row.figures().breached())
        .write(mix == null ? List.of() : LineRow.of(mix, result.current(), result.problem()));
  }

  static String frontier(Frontier frontier) {
    int capital = frontier.problem().objective().limit();
    Csv<Frontier.Point> csv =
        new Csv<Frontier.Point>()
            .column("max", Frontier.Point::max)
            .column("status", Frontier.Point::status)
            .column("capital", ofMix(Mix::capital))
            .column("expected_result", ofMix(Mix::expectedResult))
            .column("multiplier", ofMix(mix -> mix.limits().get(capital).multiplier()))
            .column("var", ofMix(mix -> mix.limits().get(capital).valueAtRisk()))
            .column("costs", ofMix(Mix::costs))
            .column("return_on_capital", ofMix(Mix::returnOnCapital))
            .column("objective", ofMix(mix -> mix.objective().value()))
            .column("lower_bound", ofMix(mix -> mix.objective().lowerBound()))
            .column("gap", ofMix(mix -> mix.objective().gap()))
            .column("std_error", ofMix(mix -> mix.objective().stdError()));
    List<Line> lines = frontier.problem().lines();
    for (int i = 0; i < lines.size(); i++) {
      int line = i;
      csv.exposureColumn(lines.get(line).name(), ofMix(mix -> mix.lines().get(line).exposure()));
    }
    return csv.write(frontier.points());
  }

  private static Function<Frontier.Point, @Nullable Object> ofMix(
      Function<Mix, @Nullable Object> figure) {
    return point -> point.mix() == null ? null : figure.apply(point.mix());
  }
}
