package io.tailbound.analysis;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import io.tailbound.input.InputException;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Result;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Solves a range of {@link HardProblem}s or {@link SparseProblem}s, and prints each with its answer
 * as one line of JSON, for src/test/python/agreement to judge with HiGHS. The arguments are "hard"
 * or "sparse", the first seed and the count.
 */
public final class HardProblemWriter {
  private static final Gson GSON = new GsonBuilder().serializeSpecialFloatingPointValues().create();

  private HardProblemWriter() {}

  public static void main(String[] args) {
    long first = Long.parseLong(args[1]);
    for (long seed = first; seed < first + Long.parseLong(args[2]); seed++) {
      RandomProblem drawn =
          args[0].equals("sparse") ? SparseProblem.draw(seed) : HardProblem.draw(seed);
      print(describe(drawn), drawn::solve);
    }
  }

  static void print(Map<String, Object> problem, Supplier<Result> solve) {
    System.out.println(GSON.toJson(Map.of("problem", problem, "answer", answer(solve))));
  }

  private static Map<String, Object> describe(RandomProblem drawn) {
    ResolvedProblem problem = drawn.problem();
    Map<String, Object> json = new HashMap<>();
    json.put("label", drawn.label());
    json.put(
        "columns", Arrays.stream(drawn.data().columns()).map(HardProblemWriter::packed).toList());
    json.put("shares", packed(drawn.data().shares()));
    json.put("usual", drawn.usual());
    json.put("money", drawn.money());
    json.put("lines", problem.lines());
    json.put("limits", problem.limits());
    json.put("constraints", problem.constraints());
    json.put("turnover", problem.turnover());
    json.put("kind", problem.objective().kind().word());
    json.put("minResult", problem.objective().minResult());
    json.put("costOfCapital", problem.objective().costOfCapital());
    json.put("utility", problem.objective().utility());
    return json;
  }

  private static String packed(double[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
    bytes.asDoubleBuffer().put(values);
    return Base64.getEncoder().encodeToString(bytes.array());
  }

  private static Map<String, Object> answer(Supplier<Result> solve) {
    Map<String, Object> json = new HashMap<>();
    try {
      Result result = solve.get();
      json.put("status", result.status());
      json.put("message", result.message());
      json.put("scans", result.scans());
      if (result.mix() != null) {
        json.put("exposures", Definitions.exposures(result.mix()));
        json.put("objective", result.mix().objective());
        json.put(
            "tails",
            result.mix().limits().stream().map(l -> List.of(l.valueAtRisk(), l.cvar())).toList());
      }
    } catch (RuntimeException failure) {
      json.put("status", failure instanceof InputException ? "REFUSED" : "CRASHED");
      json.put("message", failure.toString());
    }
    return json;
  }
}
