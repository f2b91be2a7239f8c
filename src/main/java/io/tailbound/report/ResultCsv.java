package io.tailbound.report;

import static io.tailbound.report.FrontierTable.ofMix;

import io.tailbound.problem.Line;
import io.tailbound.result.FreshFigures;
import io.tailbound.result.Frontier;
import io.tailbound.result.Interval;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** lines.csv and frontier.csv. They hold no id and no time, so equal answers give equal bytes. */
final class ResultCsv {
  private ResultCsv() {}

  static String lines(Result result) {
    Mix mix = result.mix();
    Csv<LineRow> csv = new Csv<>();
    lineColumns().forEach(csv::column);
    return csv.write(mix == null ? List.of() : LineRow.of(mix, result.current(), result.problem()));
  }

  static Map<String, Function<LineRow, @Nullable Object>> lineColumns() {
    var columns = new LinkedHashMap<>(MixJson.LINE_KEYS);
    columns.remove("interval"); // It is two numbers, which do not fit one cell.
    return columns;
  }

  static String frontier(Frontier frontier) {
    int capital = frontier.problem().objective().limit();
    List<String> lines = frontier.problem().lines().stream().map(Line::name).toList();
    return new Csv<Frontier.Point>()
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
        .column("std_error", ofMix(mix -> mix.objective().stdError()))
        .column("interval_low", ofMix(MixParts.ofInterval(Interval::low)))
        .column("interval_high", ofMix(MixParts.ofInterval(Interval::high)))
        .column("fresh_capital", ofMix(MixParts.ofFresh(FreshFigures::capital)))
        .column("fresh_expected_result", ofMix(MixParts.ofFresh(FreshFigures::expectedResult)))
        .columns(
            "exposure_",
            lines,
            (point, i) -> ofMix(mix -> mix.lines().get(i).exposure()).apply(point))
        .write(frontier.points());
  }
}
