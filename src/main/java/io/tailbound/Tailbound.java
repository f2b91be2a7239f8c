package io.tailbound;

import io.tailbound.analysis.Progress;
import io.tailbound.engine.Versions;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.input.InputException;
import io.tailbound.problem.Exposures;
import io.tailbound.problem.Problem;
import io.tailbound.report.ResultFiles;
import io.tailbound.report.Summary;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import io.tailbound.simulation.EventSimulation;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Simulation;
import io.tailbound.storage.Storage;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Finds and measures mixes of lines in the caller's Spark session, classic or Connect.
 *
 * <p>Given a Dataset, a method reads that in place of the problem's path or table; the rest of the
 * problem's {@code scenarios} section still applies. Given a session, it reads what the problem
 * names. The session is left running, with its settings as they were.
 *
 * <p>Bad input throws {@link InputException}. A problem with no optimum does not: see the result's
 * status. Interrupting the calling thread cancels the run's Spark jobs.
 */
public final class Tailbound {
  private Tailbound() {}

  /** Finds the best mix. */
  public static Result solve(Dataset<Row> scenarios, Problem problem) {
    return task(scenarios, problem).solve();
  }

  /** Finds the best mix. */
  public static Result solve(SparkSession spark, Problem problem) {
    return task(spark, problem).solve();
  }

  /** Measures the book in force. */
  public static Result evaluate(Dataset<Row> scenarios, Problem problem) {
    return task(scenarios, problem).evaluate(null);
  }

  /** Measures the book in force. */
  public static Result evaluate(SparkSession spark, Problem problem) {
    return task(spark, problem).evaluate(null);
  }

  /** Measures a mix, given as each line's name and exposure. */
  public static Result evaluate(
      Dataset<Row> scenarios, Problem problem, Map<String, Double> exposures) {
    return task(scenarios, problem).evaluate(lines -> Exposures.of(exposures, lines));
  }

  /** Measures a mix, given as each line's name and exposure. */
  public static Result evaluate(
      SparkSession spark, Problem problem, Map<String, Double> exposures) {
    return task(spark, problem).evaluate(lines -> Exposures.of(exposures, lines));
  }

  /** Solves along the useful range of the capital limit. */
  public static Frontier frontier(Dataset<Row> scenarios, Problem problem, int points) {
    return task(scenarios, problem).frontier(null, null, points);
  }

  /** Solves along the useful range of the capital limit. */
  public static Frontier frontier(SparkSession spark, Problem problem, int points) {
    return task(spark, problem).frontier(null, null, points);
  }

  /** Solves along a range of the capital limit, both ends included. */
  public static Frontier frontier(
      Dataset<Row> scenarios, Problem problem, double from, double to, int points) {
    return task(scenarios, problem).frontier(from, to, points);
  }

  /** Solves along a range of the capital limit, both ends included. */
  public static Frontier frontier(
      SparkSession spark, Problem problem, double from, double to, int points) {
    return task(spark, problem).frontier(from, to, points);
  }

  /**
   * Scenarios drawn from a model, lazily. The rows depend on the seed alone.
   *
   * @param model the path or URI of a model file or an event loss table, or inline JSON
   */
  public static Dataset<Row> simulate(SparkSession spark, String model, long rows, long seed) {
    return simulate(spark, model, rows, seed, false);
  }

  static Dataset<Row> simulate(
      SparkSession spark, String model, long rows, long seed, boolean asFloat) {
    Versions.checkSpark(spark.version());
    Storage files = Sessions.storage(spark);
    return EventSimulation.find(model, files)
        .map(
            events ->
                EventSimulation.open(new SparkEngine(spark, null), events, rows, seed, asFloat)
                    .table(spark))
        .orElseGet(() -> Simulation.table(spark, Model.read(model, files), rows, seed, asFloat));
  }

  /** Reads a problem file from any path or URI that the session can reach. */
  public static Problem readProblem(SparkSession spark, String location) {
    return Problem.read(location, Sessions.storage(spark), List.of());
  }

  /** The text that the command line prints. It leaves out the result's warnings. */
  public static String summary(Result result) {
    return Summary.of(result);
  }

  /** The text that the command line prints. It leaves out the frontier's warnings. */
  public static String summary(Frontier frontier) {
    return Summary.of(frontier);
  }

  /** The name and text of each text file that {@code --out} would get, under a new run id. */
  public static Map<String, String> files(Result result) {
    return ResultFiles.of(result, UUID.randomUUID().toString());
  }

  /** The name and text of each file that {@code --out} would get, under a new run id. */
  public static Map<String, String> files(Frontier frontier) {
    return ResultFiles.of(frontier, UUID.randomUUID().toString());
  }

  /** The bytes of the result.xlsx that {@code --out} would get, under a new run id. */
  public static byte[] workbook(Result result) {
    return ResultFiles.workbook(result, UUID.randomUUID().toString());
  }

  private static Task task(Dataset<Row> scenarios, Problem problem) {
    return new Task(new SparkEngine(scenarios.sparkSession(), scenarios), problem, Progress.NONE);
  }

  private static Task task(SparkSession spark, Problem problem) {
    return new Task(new SparkEngine(spark, null), problem, Progress.NONE);
  }
}
