package io.tailbound.benchmark;

import io.tailbound.Tailbound;
import io.tailbound.benchmark.Meter.Reading;
import io.tailbound.problem.Problem;
import io.tailbound.result.Result;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** What changes with more executors, and with more rows. */
final class Scaling {
  private Scaling() {}

  /** Each executor is a process of its own with one core, under a standalone master. */
  static void executors(Bench bench) {
    Table table = new Table(Law.GAUSSIAN, 100_000_000, 5).scaled(bench);
    Problem problem = table.problem(table.in(bench.data()));
    if (bench.onlyGenerates()) {
      return;
    }
    double one = seconds(bench, table, problem, 1);
    double two = seconds(bench, table, problem, 2);
    bench.report("%s: two executors are %.2f times as fast as one", table, one / two);
  }

  private static double seconds(Bench bench, Table table, Problem problem, int executors) {
    // So that the session is not ready until every executor is.
    System.setProperty("spark.cores.max", Integer.toString(executors));
    System.setProperty("spark.scheduler.minRegisteredResourcesRatio", "1");
    SparkSession spark = bench.restart("local-cluster[" + executors + ",1,2048]");
    List<Reading<Result>> rounds =
        bench.rounds(false, () -> bench.measure(() -> Tailbound.solve(spark, problem)));
    double seconds = Bench.median(rounds, Reading::seconds);
    bench.report(
        "%s, executors %d: solve %.2f s; driver %.2f s; median of %d; %s",
        table,
        executors,
        seconds,
        Bench.median(rounds, Reading::driverSeconds),
        rounds.size(),
        Speed.describe(rounds.get(0)));
    return seconds;
  }

  static void shuffle(Bench bench) {
    for (long rows : new long[] {2_000_000, 100_000_000}) {
      Table table = new Table(Law.GAUSSIAN, rows, 5).scaled(bench);
      Problem problem = table.problem(table.in(bench.data()));
      if (!bench.onlyGenerates()) {
        Reading<Result> solve = bench.measure(() -> Tailbound.solve(bench.spark(), problem));
        bench.report("%s: %s", table, Speed.describe(solve));
      }
    }
  }
}
