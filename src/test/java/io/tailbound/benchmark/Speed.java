package io.tailbound.benchmark;

import io.tailbound.Tailbound;
import io.tailbound.Task;
import io.tailbound.analysis.Progress;
import io.tailbound.benchmark.Meter.Reading;
import io.tailbound.engine.Engine;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.problem.Problem;
import io.tailbound.result.Result;
import io.tailbound.storage.Storage;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A solve on each engine against the floor and the Spark SQL sum, on the same files. */
final class Speed {
  private Speed() {}

  /** The SQL time is NaN where it is not wanted. */
  private record Round(double floor, double sql, Reading<Result> solve, Reading<Result> local) {
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "floor %.2f s, SQL sum %.2f s, solve %s, local %.2f s",
          floor,
          sql,
          solve,
          local.seconds());
    }
  }

  static void compare(Bench bench, Table table) {
    compare(bench, table.scaled(bench), bench.data(), false);
  }

  static void widest(Bench bench) {
    compare(bench, new Table(Law.HEAVY_TAILS, 200_000, 2000).scaled(bench), bench.data(), true);
  }

  /** Its table is too large to keep, so it lies in the folder that jobs/benchmark deletes. */
  static void longest(Bench bench) {
    if (!bench.onlyGenerates()) {
      Table table = new Table(Law.GAUSSIAN, 1_000_000_000, 5, true).scaled(bench);
      compare(bench, table, bench.data().resolve("temporary"), true);
    }
  }

  private static void compare(Bench bench, Table table, Path parent, boolean slow) {
    Path folder = table.in(parent);
    if (bench.onlyGenerates()) {
      return;
    }
    Dataset<Row> data = bench.spark().read().parquet(folder.toString());
    // A cold floor would flatter the solve, even in a case that has no warm-up.
    Sums.floor(bench.spark(), data);
    List<Round> rounds = bench.rounds(slow, () -> round(bench, data, table.problem(folder)));
    double floor = Bench.median(rounds, Round::floor);
    double sql = Bench.median(rounds, Round::sql);
    double solve = Bench.median(rounds, round -> round.solve().seconds());
    Reading<Result> last = rounds.get(rounds.size() - 1).solve();
    bench.report(
        "%s: solve %.2f s = %.2f x floor (%.2f s)%s; driver %.2f s; median of %d; %s",
        table,
        solve,
        solve / floor,
        floor,
        bench.wantsSql()
            ? String.format(Locale.ROOT, " = %.2f x SQL sum (%.2f s)", solve / sql, sql)
            : "",
        Bench.median(rounds, round -> round.solve().driverSeconds()),
        rounds.size(),
        describe(last));
    double local = Bench.median(rounds, round -> round.local().seconds());
    Result locally = rounds.get(rounds.size() - 1).local().value();
    bench.report(
        "%s: local solve %.2f s = %.2f x floor; %s", table, local, local / floor, ending(locally));
  }

  private static Round round(Bench bench, Dataset<Row> data, Problem problem) {
    SparkSession spark = bench.spark();
    Reading<Double> floor = bench.measure(() -> Sums.floor(spark, data));
    double sqlSeconds = Double.NaN;
    if (bench.wantsSql()) {
      Reading<Double> sql = bench.measure(() -> Sums.sql(data));
      if (!(Math.abs(floor.value() / sql.value() - 1) < 1e-9)) {
        throw new IllegalStateException("The sums differ: " + floor.value() + ", " + sql.value());
      }
      sqlSeconds = sql.seconds();
    }
    Engine local = new LocalEngine(Storage.withoutSession());
    return new Round(
        floor.seconds(),
        sqlSeconds,
        bench.measure(() -> Tailbound.solve(spark, problem)),
        bench.measure(() -> new Task(local, problem, Progress.NONE).solve()));
  }

  static String ending(Result result) {
    Double objective = result.mix() == null ? null : result.mix().objective().value();
    return result.status() + ", objective " + objective + ", " + result.scans() + " scans";
  }

  /** How a solve ended, and what Spark counted for it. */
  static String describe(Reading<Result> solve) {
    Result result = solve.value();
    return String.format(
        Locale.ROOT,
        "%s; Spark read %.2f x the scenarios in %d tasks,"
            + " shuffled %d bytes, largest task result %,d bytes",
        ending(result),
        solve.rowsRead() / (double) result.scenarios(),
        solve.tasks(),
        solve.shuffleBytes(),
        solve.largestResultBytes());
  }
}
