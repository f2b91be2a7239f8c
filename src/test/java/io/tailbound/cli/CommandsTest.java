package io.tailbound.cli;

import static io.tailbound.cli.Ran.command;
import static io.tailbound.cli.Ran.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import io.tailbound.FourYears;
import io.tailbound.engine.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  private static final String MODEL =
      "{\"gaussian\": {\"lines\": [\"a\", \"b\"], \"mean\": [1, 1], \"covariance\": [[4, 0], [0, 9]]}}";

  @TempDir Path folder;
  private Path table;
  private Path problem;
  private Path out;

  @BeforeEach
  void writeProblem() throws IOException {
    table = Files.writeString(folder.resolve("years.csv"), FourYears.CSV);
    problem =
        Files.writeString(
            folder.resolve("problem.yaml"), "scenarios: {path: years.csv}\n" + FourYears.LIMITS);
    out = folder.resolve("the result");
  }

  @Test
  void solvePrintsTheMixAndWritesItsFilesUnderTheRunsId() throws IOException {
    Ran ran = command("solve", problem, "--out", out, "--run-id", "renewal-1");

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(ran.out()).contains("wind", "quake").doesNotContain("scan 1:", "warning:");
    assertThat(ran.err()).contains("scan 1: 4 scenarios").doesNotContain("\r");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "result.json", "lines.csv", "result.xlsx", "report.html", "run.json");
    assertThat(expectedResult()).isCloseTo(FourYears.EXPECTED_RESULT, within(1e-6));
    assertThat(json(out.resolve("result.json")).get("run_id").getAsString()).isEqualTo("renewal-1");
    JsonObject run = json(out.resolve("run.json"));
    assertThat(run.get("run_id").getAsString()).isEqualTo("renewal-1");
    assertThat(run.get("exit_code").getAsInt()).isZero();
  }

  @Test
  void aFailedRunIsRecordedAndLeavesTheEarlierResultWhole() throws IOException {
    command("solve", problem, "--out", out);
    String earlier = Files.readString(out.resolve("result.json"));

    Ran ran = command("solve", problem, "--out", out, "--scenarios", folder.resolve("gone.csv"));

    assertThat(ran.exitCode()).isEqualTo(2);
    assertThat(ran.out()).isEmpty();
    assertThat(ran.err()).hasLineCount(1).contains("gone.csv");
    assertThat(out.resolve("result.json")).hasContent(earlier);
    JsonObject run = json(out.resolve("run.json"));
    assertThat(run.get("exit_code").getAsInt()).isEqualTo(2);
    assertThat(run.get("run_id")).isNotEqualTo(json(out.resolve("result.json")).get("run_id"));
  }

  @Test
  void aProblemWithNoOptimumExitsWithThreeAndItsReason() throws IOException {
    Ran ran =
        command(
            "solve",
            problem,
            "--set",
            "lines.wind.min=20",
            "--set=lines.quake.max=1",
            "--out",
            out);

    assertThat(ran.exitCode()).as(ran.err()).isEqualTo(3);
    assertThat(json(out.resolve("result.json")).get("status").getAsString())
        .isEqualTo("infeasible");
    String reason = json(out.resolve("run.json")).get("message").getAsString();
    assertThat(ran.err()).contains(reason);
    assertThat(reason).contains("capital");
  }

  @Test
  void evaluateReadsBackWhatSolveWroteOnOtherScenarios() throws IOException {
    command("solve", problem, "--out", out);
    Path fresh = Files.writeString(folder.resolve("fresh.csv"), "quake,wind\n1,0\n1,0\n1,2\n1,2\n");

    Ran ran =
        command(
            "evaluate",
            problem,
            "--exposures",
            out.resolve("lines.csv"),
            "--scenarios",
            fresh,
            "--out",
            out);

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(expectedResult()).isCloseTo(FourYears.WIND + FourYears.QUAKE, within(1e-6));
  }

  @Test
  void frontierWritesARowForEachPoint() throws IOException {
    Ran ran =
        command("frontier", problem, "--from", "4", "--to", "1.2e1", "--points", 3, "--out", out);

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(Files.readAllLines(out.resolve("frontier.csv"))).hasSize(4);
    assertThat(out.resolve("report.html")).isNotEmptyFile();
  }

  @Test
  void simulateWritesAFolderThatSparkReadsAndReplacesItOnlyWhenTold() throws IOException {
    assertThat(command("simulate", MODEL, "--rows", "1e2", "--out", out).exitCode()).isZero();
    String record = Files.readString(out.resolve("_run.json"));

    Ran refused = command("simulate", MODEL, "--rows", 7, "--out", out);

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("--overwrite");
    assertThat(out.resolve("_run.json")).hasContent(record);
    assertThat(written().count()).isEqualTo(100);

    command("simulate", MODEL, "--rows", 7, "--float", "--overwrite", "--out", out);

    assertThat(written().count()).isEqualTo(7);
    assertThat(written().schema().simpleString()).isEqualTo("struct<a:float,b:float>");
  }

  @Test
  void simulateWithNoFolderPrintsItsFirstRows() {
    Ran ran = command("simulate", MODEL, "--rows", 1000, "--seed", 3);

    assertThat(ran.out()).startsWith("a\tb\n").hasLineCount(11);
    assertThat(ran.err()).contains("--out");
  }

  @Test
  void studyTakesSettingsFromTheCommandLine() throws IOException {
    Files.writeString(folder.resolve("model.json"), MODEL);
    String text = "model: model.json\nproblem: {%s}\nsizes: [200]\nruns: 5000\n";
    Path study =
        Files.writeString(folder.resolve("study.yaml"), text.formatted(FourYears.LIMITS.strip()));

    Ran ran = command("study", study, "--set", "runs=3", "--out", out);

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(Files.readAllLines(out.resolve("runs.csv"))).hasSize(4);
  }

  @Test
  void aPreparedTableGivesTheSameAnswer() throws IOException {
    Path prepared = folder.resolve("prepared");
    Ran ran = command("prepare", problem, "--out", prepared);
    assertThat(ran.exitCode()).as(ran.err()).isZero();

    command("solve", problem, "--scenarios", prepared, "--out", out);

    assertThat(expectedResult()).isCloseTo(FourYears.EXPECTED_RESULT, within(1e-6));
  }

  @Test
  void initPrintsAProblemThatRuns() throws IOException {
    Path made = Files.writeString(folder.resolve("made.yaml"), command("init", table).out());

    Ran ran = command("evaluate", made, "--exposures", "{\"wind\": 5, \"quake\": 1}", "--out", out);

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(expectedResult()).isCloseTo(11, within(1e-12));
  }

  private double expectedResult() throws IOException {
    return json(out.resolve("result.json")).get("expected_result").getAsDouble();
  }

  private Dataset<Row> written() {
    return TestSpark.session().read().parquet(out.toString());
  }
}
