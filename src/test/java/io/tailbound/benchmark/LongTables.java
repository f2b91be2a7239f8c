package io.tailbound.benchmark;

import io.tailbound.Tailbound;
import io.tailbound.benchmark.Meter.Reading;
import io.tailbound.problem.Problem;
import io.tailbound.result.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;

/** Year-loss tables of 500 contracts, 2% filled, in no order. The time includes reshaping. */
final class LongTables {
  private static final int CONTRACTS = 500;
  private static final int ROWS_PER_YEAR = 10;
  private static final double SIGMA = 1.3;

  private LongTables() {}

  static void million(Bench bench) {
    measure(bench, bench.scaled(1_000_000));
  }

  static void tenMillion(Bench bench) {
    measure(bench, bench.scaled(10_000_000));
  }

  private static void measure(Bench bench, long years) {
    Problem problem = problem(years).withScenarios(table(bench, years).toString());
    if (bench.onlyGenerates()) {
      return;
    }
    HeapWatch heap = new HeapWatch();
    List<Reading<Result>> rounds =
        bench.rounds(true, () -> bench.measure(() -> Tailbound.solve(bench.spark(), problem)));
    bench.report(
        "%,d years x %d contracts: solve %.1f s; driver %.1f s; median of %d;"
            + " most heap in use after a collection %d MB; %s",
        years,
        CONTRACTS,
        Bench.median(rounds, Reading::seconds),
        Bench.median(rounds, Reading::driverSeconds),
        rounds.size(),
        heap.mostMegabytes(),
        Speed.describe(rounds.get(0)));
  }

  private static Path table(Bench bench, long years) {
    Path folder = bench.data().resolve("long-" + years);
    if (!Table.isComplete(folder)) {
      long rows = years * ROWS_PER_YEAR;
      bench
          .spark()
          .range(0, rows, 1, 2 * (int) (rows / 20_000_000 + 1))
          .selectExpr(
              "cast(rand(1000) * " + years + " as int) + 1 as year",
              "concat('line_', cast(rand(2000) * " + CONTRACTS + " as int) + 1) as contract",
              "exp(" + SIGMA + " * randn(3000)) as loss")
          .write()
          .mode("overwrite")
          .parquet(folder.toString());
    }
    return folder;
  }

  private static Problem problem(long years) {
    double expectedLoss = Math.exp(SIGMA * SIGMA / 2) * ROWS_PER_YEAR / CONTRACTS;
    double[] premiums =
        new SplittableRandom(1).doubles(CONTRACTS, 1.2 * expectedLoss, 2 * expectedLoss).toArray();
    String layout = "long: {scenario: [year], line: contract, value: loss, count: " + years + "}";
    return Problem.parse(Law.losses(premiums, 40).replace("values:", layout + ", values:"));
  }
}
