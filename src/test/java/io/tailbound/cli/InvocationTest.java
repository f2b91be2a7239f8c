package io.tailbound.cli;

import static io.tailbound.cli.Ran.command;
import static io.tailbound.cli.Ran.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.gson.JsonObject;
import io.tailbound.engine.spark.TestSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.SparkException;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InvocationTest {
  @TempDir Path out;

  @ParameterizedTest
  @ValueSource(strings = {"solve", "evaluate", "frontier", "simulate", "study", "prepare", "init"})
  void eachCommandHasHelp(String name) {
    Ran ran = command(name, "--help");

    assertThat(ran.exitCode()).isZero();
    assertThat(ran.out()).contains("Usage: tailbound " + name, "--verbose");
    assertThat(command("--help").out()).contains(name);
  }

  @Test
  void tellsItsVersion() {
    assertThat(command("--version").out()).matches("tailbound \\d+\\.\\d+\\.\\d+\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          slove p.yaml                           | run.json  | solve?
          solve                                  | run.json  | PROBLEM
          solve p.yaml --scenario x              | run.json  | --scenarios?
          solve p.yaml --senarios=x              | run.json  | --scenarios?
          solve years.csv                        | run.json  | tailbound init years.csv
          solve p.yaml q.yaml                    | run.json  | q.yaml
          solve @p.yaml                          | run.json  | @p.yaml does not exist
          frontier p.yaml --from ten --to 20     | run.json  | ten
          frontier p.yaml --from 1,500 --to NaN  | run.json  | 1,500
          frontier p.yaml --points 1e10          | run.json  | --points
          evaluate p.yaml --exposures gone.csv   | run.json  | gone.csv
          simulate m.yaml                        | _run.json | --rows
          simulate m.yaml --rows 2.5             | _run.json | whole number
          """)
  void aMistakeGetsOneMessageAndIsRecorded(String line, String file, String named)
      throws IOException {
    Files.writeString(out.resolve(file), "{\"run_id\": \"old\", \"exit_code\": 0}");

    Ran ran = command((Object[]) (line + " --run-id new --out=" + out).split(" "));

    assertThat(ran.exitCode()).isEqualTo(2);
    assertThat(ran.out()).isEmpty();
    assertThat(ran.err()).hasLineCount(1).contains(named).doesNotContain("Exception");
    JsonObject run = json(out.resolve(file));
    assertThat(run.get("run_id").getAsString()).isEqualTo("new");
    assertThat(run.get("exit_code").getAsInt()).isEqualTo(2);
    assertThat(run.get("message").getAsString()).contains(named);
  }

  @Test
  void noCommandOrAnEmptyArgumentIsAMistake() {
    assertThat(command().exitCode()).isEqualTo(2);
    assertThat(command("solve", "p.yaml", "--out", "").err()).contains("--out", "empty");
  }

  @Test
  void anUnwritableFolderIsRefusedBeforeAnythingIsRead() throws IOException {
    Path file = Files.writeString(out.resolve("file"), "mine");

    Ran ran = command("solve", "gone.yaml", "--out", file.resolve("result"));

    assertThat(ran.exitCode()).isEqualTo(2);
    assertThat(ran.err()).hasLineCount(1).contains(file.toString()).doesNotContain("gone.yaml");
  }

  @Test
  void aRunThatHasBegunDisownsTheEarlierRecord() throws IOException {
    Files.writeString(out.resolve("run.json"), "{\"run_id\": \"old\", \"exit_code\": 0}");
    OutputStream nowhere = OutputStream.nullOutputStream();
    TestSpark.session();

    new Invocation(Host.GUEST, new Console(nowhere, nowhere, false))
        .beginResult(Destination.guess(List.of("--out", out.toString())), List.of());

    JsonObject run = json(out.resolve("run.json"));
    assertThat(run.get("run_id").getAsString()).isNotEqualTo("old");
    assertThat(run.get("exit_code").isJsonNull()).isTrue();
  }

  @Test
  void credentialsInAMistakeAreNeitherShownNorStored() throws IOException {
    Ran ran = command("solve", "p.yaml", "nofs://key:hunter2@bucket/x", "--out", out);

    assertThat(ran.err()).contains("bucket").doesNotContain("hunter2");
    assertThat(out.resolve("run.json")).content().contains("bucket").doesNotContain("hunter2");
  }

  @Test
  void insideARunningSessionMainThrowsAndLeavesItRunning() {
    SparkSession spark = TestSpark.session();

    assertThatThrownBy(() -> Main.main(new String[] {"solve", "gone.yaml"}))
        .hasMessageContainingAll("exit code 2", "gone.yaml");
    assertThat(spark.sparkContext().isStopped()).isFalse();
  }

  @Test
  void aJvmWithoutSparksFlagsIsToldWhereTheyAre() throws NoSuchFieldException {
    Field closed = BigDecimal.class.getDeclaredField("scale");
    Throwable failure = catchThrowable(() -> closed.setAccessible(true));

    assertThat(Ending.of(failure).message()).contains("conf/jvm.options");
  }

  @Test
  void aFaultIsOneLineAndRunningOutOfMemorySaysWhatToDo() {
    Ending fault = Ending.of(new SparkException("Job aborted", new IOException("Disk full\nat x")));
    Ending memory = Ending.of(new SparkException("Job aborted", new OutOfMemoryError("heap")));

    assertThat(fault.exitCode()).isEqualTo(1);
    assertThat(fault.message()).hasLineCount(1).contains("Disk full", "--verbose");
    assertThat(memory.exitCode()).isEqualTo(1);
    assertThat(memory.message()).contains("TAILBOUND_MEMORY", "--driver-memory");
  }

  @Test
  void aTerminalGetsABarThatIsErasedAtTheEnd() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    ProgressDisplay progress =
        new ProgressDisplay(new Console(OutputStream.nullOutputStream(), err, true), () -> 0.5);

    progress.scanStarted(1);
    progress.scanFinished(1, 10, -5, -6, 0.2, 0);
    progress.scanStarted(2);
    progress.close();

    assertThat(err.toString(UTF_8))
        .contains("Scan 2 [============            ]", "gap 2.0e-01")
        .doesNotContain("\n")
        .endsWith("\r\033[K");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true|best -5.0, gap 2.0e-01",
        "false|search: best -5.0, lower bound -6.0, gap 2.0e-01"
      })
  void aSearchShowsItsBestMixAndGap(boolean terminal, String shown) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    ProgressDisplay progress =
        new ProgressDisplay(new Console(OutputStream.nullOutputStream(), err, terminal), () -> 0.5);

    progress.searched(-5, -6, 0.2);
    progress.searched(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NaN);
    progress.close();

    assertThat(err.toString(UTF_8)).contains(shown).doesNotContain("NaN", "Infinity");
  }
}
