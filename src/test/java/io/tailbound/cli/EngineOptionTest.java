package io.tailbound.cli;

import static io.tailbound.cli.Ran.command;
import static io.tailbound.cli.Ran.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.engine.spark.TestTables;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EngineOptionTest {
  private static final String MODEL = "conf/model.yaml";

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
    Ran misspelt = command("init", "t.csv", "--engine", "lokal");

    assertThat(List.of(filtered, misspelt)).extracting(Ran::exitCode).containsOnly(2);
    assertThat(filtered.err()).contains("scenarios.filter is Spark SQL", "--engine auto");
    assertThat(misspelt.err()).contains("'lokal' is not auto, local or spark");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--overwrite", "--float"})
  void bothEnginesSimulateTheSameTableThatThePreviewStartsWith(String flag) throws IOException {
    List<Dataset<Row>> tables = new ArrayList<>();
    for (String engine : List.of("local", "spark")) {
      Path folder = out.resolve(engine);
      Ran ran =
          command("simulate", MODEL, "--rows=5000", flag, "--engine", engine, "--out", folder);
      assertThat(ran.exitCode()).as(ran.err()).isZero();
      assertThat(folder.resolve("_SUCCESS")).exists();
      tables.add(
          TestTables.parts(folder.toString()).stream()
              .map(part -> TestSpark.session().read().parquet(part.toString()))
              .reduce(Dataset::union)
              .orElseThrow());
    }
    List<Row> rows = tables.get(1).collectAsList();

    assertThat(tables.get(0).schema()).isEqualTo(tables.get(1).schema());
    assertThat(tables.get(0).collectAsList()).hasSize(5000).isEqualTo(rows);
    assertThat(command("simulate", MODEL, "--rows=5000", flag).out().lines().skip(1))
        .isEqualTo(rows.stream().limit(10).map(row -> row.mkString("\t")).toList());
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
