package io.tailbound.benchmark;

import io.tailbound.Tailbound;
import io.tailbound.benchmark.Meter.Reading;
import io.tailbound.problem.Problem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.functions;

/** How many scans each kind of problem takes. A count needs no warm-up and no repeat. */
final class ScanCounts {
  private static final String RENEWAL =
      """
      bounds: {max: 1.5}
      lines: {%s}
      limits:
        - {name: capital, alpha: 0.995, max: 120}
        - {name: peril, alpha: 0.99, max: 35, lines: [line_1, line_2, line_3, line_4, line_5]}
        - {name: earnings, alpha: 0.9, max: 38, above_mean: true}
      constraints:
        - {name: volume, sum: all, min: 4, max: 12}
        - {name: region, sum: [line_6, line_7, line_8, line_9, line_10], max: 1.5}
      turnover: {max: 4, cost: 0.02}
      """;

  private static final String[][] OBJECTIVES = {
    {"max-result", "{kind: max-result}"},
    {"cost of capital", "{cost_of_capital: {rate: 0.002, above: 30, exponent: 2}}"},
    {"min-cvar", "{kind: min-cvar, min_result: 5}"},
    {"max-rorac", "{kind: max-rorac}"},
    {"exponential", "{kind: max-utility, utility: {kind: exponential, risk_aversion: 0.002}}"},
    {"power", "{kind: max-utility, utility: {kind: power, risk_aversion: 2, wealth: 5000}}"},
    {"logarithmic", "{kind: max-utility, utility: {kind: power, risk_aversion: 1, wealth: 5000}}"}
  };

  private ScanCounts() {}

  static void oneLimit(Bench bench) {
    for (Law law : Law.values()) {
      int lines = law == Law.GAUSSIAN || law == Law.FIVE_LAWS ? 5 : 40;
      Table table = new Table(law, 2_000_000, lines).scaled(bench);
      Path folder = table.in(bench.data());
      solve(bench, table.toString(), table.problem(folder));
      if (law == Law.HEAVY_TAILS || law == Law.GAUSSIAN) {
        solve(bench, table + ", sorted", table.problem(sorted(bench, folder, lines)));
      }
    }
  }

  /** A copy whose rows run from the worst total to the best. */
  private static Path sorted(Bench bench, Path folder, int lines) {
    Path copy = folder.resolveSibling(folder.getFileName() + "-sorted");
    if (!Table.isComplete(copy)) {
      String total =
          IntStream.range(0, lines).mapToObj(Law::lineName).collect(Collectors.joining("+"));
      bench
          .spark()
          .read()
          .parquet(folder.toString())
          .orderBy(functions.expr(total))
          .write()
          .mode("overwrite")
          .parquet(copy.toString());
    }
    return copy;
  }

  static void all(Bench bench) {
    Table table = new Table(Law.HEAVY_TAILS, 10_000_000, 20).scaled(bench);
    Path folder = table.in(bench.data());
    if (bench.onlyGenerates()) {
      return;
    }
    String current =
        IntStream.range(0, table.lines())
            .mapToObj(line -> Law.lineName(line) + ": {current: 0.4}")
            .collect(Collectors.joining(", "));
    Problem renewal = Problem.parse(RENEWAL.formatted(current)).withScenarios(folder.toString());
    solve(bench, table + ", three limits, constraints and turnover", renewal);
    for (String[] objective : OBJECTIVES) {
      String text = table.law().problem(table.lines()) + "objective: " + objective[1];
      solve(
          bench, table + ", " + objective[0], Problem.parse(text).withScenarios(folder.toString()));
    }
    Reading<Frontier> frontier =
        bench.measure(() -> Tailbound.frontier(bench.spark(), table.problem(folder), 20));
    bench.report(
        "%s, frontier of %d points: %s, %d scans, %s",
        table,
        frontier.value().points().size(),
        frontier.value().status(),
        frontier.value().scans(),
        frontier);
  }

  private static void solve(Bench bench, String what, Problem problem) {
    if (bench.onlyGenerates()) {
      return;
    }
    Reading<Result> solve = bench.measure(() -> Tailbound.solve(bench.spark(), problem));
    Result result = solve.value();
    bench.report(
        "%s: %s; %s; standard error %s; Spark jobs for the report %d",
        what,
        Speed.describe(solve),
        solve,
        result.mix() == null ? null : result.mix().objective().stdError(),
        bench.measure(() -> Tailbound.files(result)).jobs());
  }
}
