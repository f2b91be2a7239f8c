package io.tailbound.benchmark;

import io.tailbound.Tailbound;
import io.tailbound.Task;
import io.tailbound.analysis.Progress;
import io.tailbound.benchmark.Meter.Reading;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.problem.Problem;
import io.tailbound.result.Result;
import io.tailbound.storage.Storage;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Solves of a {@link CatBook}. Each time includes reading and reshaping the table. */
final class CatBooks {
  private CatBooks() {}

  private record Round(double sql, Reading<Result> solve) {}

  static void againstSql(Bench bench) {
    long years = bench.scaled(1_000_000);
    Path file = CatBook.in(bench.data(), years, 3000);
    if (bench.onlyGenerates()) {
      return;
    }
    Problem problem = Tailbound.readProblem(bench.spark(), file.toString());
    Dataset<Row> table = bench.spark().read().parquet(file.resolveSibling("yelt").toString());
    // A cold sum would flatter the solve.
    sumByYear(table);
    HeapWatch heap = new HeapWatch();
    List<Round> rounds =
        bench.rounds(
            true,
            () ->
                new Round(
                    bench.measure(() -> sumByYear(table)).seconds(),
                    bench.measure(() -> Tailbound.solve(bench.spark(), problem))));
    double sql = Bench.median(rounds, Round::sql);
    double solve = Bench.median(rounds, round -> round.solve().seconds());
    bench.report(
        "%,d years x 3,000 contracts, %,d rows: solve %.1f s = %.2f x SQL sum by year (%.1f s);"
            + " driver %.1f s; median of %d; most heap in use after a collection %d MB; %s",
        years,
        table.count(),
        solve,
        solve / sql,
        sql,
        Bench.median(rounds, round -> round.solve().driverSeconds()),
        rounds.size(),
        heap.mostMegabytes(),
        Speed.describe(rounds.get(0).solve()));
  }

  /** The time and the heap that each engine takes. */
  static void grown(Bench bench, long unscaledYears, int contracts) {
    long years = bench.scaled(unscaledYears);
    Path file = CatBook.in(bench.data(), years, contracts);
    if (bench.onlyGenerates()) {
      return;
    }
    Problem problem = Problem.read(file.toString(), Storage.withoutSession(), List.of());
    String book = "%,d years x %,d contracts".formatted(years, contracts);
    LocalEngine local = new LocalEngine(Storage.withoutSession());
    measure(bench, book + ", local", () -> new Task(local, problem, Progress.NONE).solve());
    measure(bench, book + ", on Spark", () -> Tailbound.solve(bench.spark(), problem));
  }

  private static void measure(Bench bench, String what, Supplier<Result> solve) {
    HeapWatch heap = new HeapWatch();
    List<Reading<Result>> rounds =
        bench.rounds(
            false,
            () -> {
              System.gc();
              return bench.measure(solve);
            });
    bench.report(
        "%s: solve %.2f s; median of %d; most heap in use after a collection %d MB; %s",
        what,
        Bench.median(rounds, Reading::seconds),
        rounds.size(),
        heap.mostMegabytes(),
        Speed.describe(rounds.get(0)));
  }

  /** The sink drops the sums, so that none is sent to the driver. */
  private static boolean sumByYear(Dataset<Row> table) {
    table.groupBy("year").sum("loss").write().format("noop").mode("overwrite").save();
    return true;
  }
}
