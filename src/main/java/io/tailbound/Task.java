package io.tailbound;

import io.tailbound.analysis.Analysis;
import io.tailbound.analysis.Progress;
import io.tailbound.input.InputException;
import io.tailbound.input.Numbers;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Values;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import io.tailbound.spark.Scenarios;
import io.tailbound.spark.Versions;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One answer to a problem, from a ready session to the result. Not public API. */
public final class Task {
  public static final int DEFAULT_POINTS = 20;
  private static final int MAX_POINTS = 500;

  private final SparkSession spark;
  private final @Nullable Dataset<Row> data;
  private final Problem problem;
  private final Progress progress;
  private final long started = System.nanoTime();

  /** Starts the clock. With no data, the task reads the scenarios that the problem names. */
  public Task(SparkSession spark, @Nullable Dataset<Row> data, Problem problem, Progress progress) {
    this.spark = spark;
    this.data = data;
    this.problem = problem;
    this.progress = progress;
  }

  public Result solve() {
    try (Scenarios scenarios = open()) {
      Result result = Analysis.solve(resolve(scenarios), scenarios.table(), progress);
      return result.from(scenarios.provenance(), seconds());
    }
  }

  /** Measures the mix that a function gives for the table's lines, or else the book in force. */
  public Result evaluate(@Nullable Function<List<String>, double[]> mix) {
    try (Scenarios scenarios = open()) {
      ResolvedProblem resolved = resolve(scenarios);
      double[] exposures = mix == null ? null : mix.apply(scenarios.table().lines());
      Result result = Analysis.evaluate(resolved, scenarios.table(), exposures, progress);
      return result.from(scenarios.provenance(), seconds());
    }
  }

  /** The solver chooses an end of the range that is not given. */
  public Frontier frontier(@Nullable Double from, @Nullable Double to, int points) {
    checkFrontier(from, to, points);
    try (Scenarios scenarios = open()) {
      Frontier frontier =
          Analysis.frontier(resolve(scenarios), scenarios.table(), from, to, points, progress);
      return frontier.from(scenarios.provenance(), seconds());
    }
  }

  private static void checkFrontier(@Nullable Double from, @Nullable Double to, int points) {
    if (points < 2 || points > MAX_POINTS) {
      throw new InputException(
          "the frontier's points must be from 2 to " + MAX_POINTS + ", but is " + points + ".");
    }
    for (Double end : new Double[] {from, to}) {
      if (end != null && !Double.isFinite(end)) {
        throw new InputException("an end of the frontier is " + end + ". Give a finite amount.");
      }
    }
    if (from != null && to != null && from >= to) {
      throw new InputException(
          "the frontier runs from %s to %s. Give the lower limit as 'from' and a higher one as 'to'."
              .formatted(Numbers.show(from), Numbers.show(to)));
    }
  }

  private Scenarios open() {
    Versions.spark(spark);
    return data == null
        ? Scenarios.open(spark, problem.source())
        : Scenarios.open(data, problem.source());
  }

  private ResolvedProblem resolve(Scenarios scenarios) {
    Problem read = scenarios.alwaysLosses() ? problem.withValues(Values.LOSSES) : problem;
    List<String> lines = scenarios.table().lines();
    ResolvedProblem resolved = read.resolve(lines);
    read.warnings(lines).forEach(scenarios::warn);
    return resolved;
  }

  private double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }
}
