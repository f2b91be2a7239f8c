package io.tailbound.cli;

import static io.tailbound.cli.Ran.command;
import static io.tailbound.cli.Ran.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EngineOptionTest {
  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(strings = {"conf/example.yaml", "conf/renewal.yaml"})
  void bothEnginesFindTheSameOptimum(String problem) throws IOException {
    JsonObject local = solve(problem, "local");
    // Beside the tests' session, auto means Spark.
    JsonObject spark = solve(problem, "auto");

    assertThat(local.getAsJsonObject("input").get("engine").getAsString()).isEqualTo("local");
    assertThat(spark.getAsJsonObject("input").get("engine").getAsString()).isEqualTo("spark");
    assertThat(local.get("versions")).isEqualTo(spark.get("versions"));
    assertThat(objective(local)).isCloseTo(objective(spark), withinPercentage(1e-5));
  }

  @Test
  void localRefusesWhatOnlySparkCanDoWithTheCause() {
    Ran filtered =
        command(
            "solve",
            "conf/example.yaml",
            "--engine",
            "local",
            "--set",
            "scenarios.filter=motor > 0");
    Ran prepared = command("prepare", "conf/example.yaml", "--engine", "local", "--out", out);
    Ran misspelt = command("init", "t.csv", "--engine", "lokal");

    assertThat(List.of(filtered, prepared, misspelt)).extracting(Ran::exitCode).containsOnly(2);
    assertThat(filtered.err()).contains("scenarios.filter is Spark SQL", "--engine auto");
    assertThat(prepared.err()).contains("only Spark writes Parquet");
    assertThat(misspelt.err()).contains("'lokal' is not auto, local or spark");
  }

  private JsonObject solve(String problem, String engine) throws IOException {
    Ran ran = command("solve", problem, "--engine", engine, "--out", out);
    assertThat(ran.exitCode()).as(ran.err()).isZero();
    return json(out.resolve("result.json"));
  }

  private static double objective(JsonObject result) {
    return result.getAsJsonObject("objective").get("value").getAsDouble();
  }
}
