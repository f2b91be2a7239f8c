package io.tailbound;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.Engine;
import io.tailbound.engine.Versions;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.local.NeedsSpark;
import io.tailbound.engine.spark.Sessions;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.input.InputException;
import io.tailbound.problem.Exposures;
import io.tailbound.problem.Problem;
import io.tailbound.report.ResultFiles;
import io.tailbound.report.Summary;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.storage.OutputFolder;
import io.tailbound.storage.Storage;
import io.tailbound.storage.StorageFaults;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * What the Python client calls, through py4j or as a process: JSON in and JSON out. It is not
 * public API, and may change with its only caller, which ships in the same wheel.
 */
public final class Bridge {
  private static final Gson GSON = new Gson();

  private static final Duration BETWEEN_INTERRUPTS = Duration.ofSeconds(5);

  private final JsonObject request;
  private final Storage files;
  private final String runId;

  private Bridge(Storage files, String request) {
    this.request = GSON.fromJson(request, JsonObject.class);
    this.files = files;
    runId = has("run_id") ? text("run_id") : UUID.randomUUID().toString();
  }

  /**
   * Solves, evaluates or draws a frontier, and writes no file.
   *
   * @param data the scenarios, or null for those that the problem names
   * @param request command and problem, and any of scenarios, set, exposures, from, to, points and
   *     run_id, as on the command line
   * @return exit_code and message; and unless the input was bad, status, run_id, scenarios, scans,
   *     seconds, warnings, summary, files and any workbook, in Base64
   */
  public static String call(SparkSession spark, @Nullable Dataset<Row> data, String request) {
    Bridge bridge = new Bridge(Sessions.storage(spark), request);
    return NamedCall.run(
        bridge.runId, () -> bridge.respond(() -> new SparkEngine(spark, data)).toString());
  }

  /**
   * Answers on the local engine. The arguments name the file of the request, and that of the
   * response. Both are as in {@link #call}, but the request has {@code dataset} if its scenarios
   * are a copy of a DataFrame, and the response may be only {@code needs_spark}, with the cause.
   * The command {@code save} writes {@code files}, and any {@code workbook} and {@code run}, into
   * the folder {@code out}.
   */
  public static void main(String[] args) throws IOException {
    Storage files = Storage.withoutSession();
    Bridge bridge = new Bridge(files, Files.readString(Path.of(args[0])));
    JsonObject response = new JsonObject();
    try {
      response =
          bridge.text("command").equals("save")
              ? refusingBadInput(bridge::save)
              : bridge.respond(
                  () ->
                      bridge.has("dataset")
                          ? LocalEngine.ofDataset(files)
                          : new LocalEngine(files));
    } catch (NeedsSpark cause) {
      response.addProperty("needs_spark", cause.getMessage());
    }
    Files.writeString(Path.of(args[1]), response.toString());
  }

  /**
   * Interrupts the call with this run id. Some versions of py4j do not pass on Python's interrupt.
   *
   * @return whether the call has ended
   */
  public static boolean interrupt(String runId) throws InterruptedException {
    return NamedCall.interrupt(runId, BETWEEN_INTERRUPTS);
  }

  public static Dataset<Row> simulate(
      SparkSession spark, String model, long rows, long seed, boolean asFloat) {
    return Tailbound.simulate(spark, model, rows, seed, asFloat);
  }

  public static String version() {
    return Versions.tailbound();
  }

  private JsonObject respond(Supplier<Engine> engine) {
    return refusingBadInput(
        () -> {
          Problem problem = problem();
          return answer(new Task(engine.get(), problem, Progress.NONE));
        });
  }

  private JsonObject save() {
    Map<String, String> contents = new LinkedHashMap<>();
    request
        .getAsJsonObject("files")
        .asMap()
        .forEach((name, text) -> contents.put(name, text.getAsString()));
    OutputFolder folder = OutputFolder.open(files, text("out"));
    folder.publish(
        contents,
        has("workbook")
            ? Map.of(ResultFiles.WORKBOOK, Base64.getDecoder().decode(text("workbook")))
            : Map.of());
    if (has("run")) {
      folder.write("run.json", text("run"));
    }
    JsonObject response = new JsonObject();
    response.addProperty("exit_code", ExitCode.DONE);
    return response;
  }

  private static JsonObject refusingBadInput(Supplier<JsonObject> work) {
    try {
      return work.get();
    } catch (InputException e) {
      if (StorageFaults.mayPass(e)) {
        throw e;
      }
      JsonObject refusal = new JsonObject();
      refusal.addProperty("exit_code", ExitCode.BAD_INPUT);
      refusal.addProperty("message", e.getMessage());
      return refusal;
    }
  }

  private Problem problem() {
    List<String> overrides =
        has("set") ? List.of(GSON.fromJson(request.get("set"), String[].class)) : List.of();
    Problem problem = Problem.read(text("problem"), files, overrides);
    return has("scenarios") ? problem.withScenarios(text("scenarios")) : problem;
  }

  private JsonObject answer(Task task) {
    return switch (text("command")) {
      case "solve" -> response(task.solve());
      case "evaluate" ->
          response(
              task.evaluate(
                  has("exposures")
                      ? lines -> Exposures.read(text("exposures"), files, lines)
                      : null));
      case "frontier" ->
          response(
              task.frontier(
                  number("from"),
                  number("to"),
                  Objects.requireNonNullElse(number("points"), Task.DEFAULT_POINTS).intValue()));
      default -> throw new IllegalArgumentException("Unknown command " + text("command"));
    };
  }

  private JsonObject response(Result result) {
    JsonObject response = ending(result.status(), result.message(), result.warnings());
    response.addProperty("scenarios", result.scenarios());
    response.addProperty("scans", result.scans());
    response.addProperty("seconds", result.seconds());
    response.addProperty("summary", Summary.of(result));
    response.add("files", GSON.toJsonTree(ResultFiles.of(result, runId)));
    response.addProperty(
        "workbook", Base64.getEncoder().encodeToString(ResultFiles.workbook(result, runId)));
    return response;
  }

  private JsonObject response(Frontier frontier) {
    JsonObject response = ending(frontier.status(), frontier.message(), frontier.warnings());
    response.addProperty("scenarios", frontier.scenarios());
    response.addProperty("scans", frontier.scans());
    response.addProperty("seconds", frontier.seconds());
    response.addProperty("summary", Summary.of(frontier));
    response.add("files", GSON.toJsonTree(ResultFiles.of(frontier, runId)));
    return response;
  }

  private JsonObject ending(Status status, String message, List<String> warnings) {
    JsonObject response = new JsonObject();
    response.addProperty("exit_code", ExitCode.of(status));
    response.addProperty("status", status.name().toLowerCase(Locale.ROOT));
    response.addProperty("message", message);
    response.addProperty("run_id", runId);
    response.add("warnings", GSON.toJsonTree(warnings));
    return response;
  }

  private boolean has(String key) {
    return request.has(key) && !request.get(key).isJsonNull();
  }

  /** A string's own text, or else the value as inline JSON. */
  private String text(String key) {
    JsonElement value = request.get(key);
    return value.isJsonPrimitive() ? value.getAsString() : value.toString();
  }

  private @Nullable Double number(String key) {
    return has(key) ? request.get(key).getAsDouble() : null;
  }
}
