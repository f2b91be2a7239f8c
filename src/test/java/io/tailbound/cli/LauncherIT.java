package io.tailbound.cli;

import static io.tailbound.cli.Ran.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import io.tailbound.FourYears;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real launcher, as a user runs it: through a link, from a folder of their own. */
@Timeout(900)
class LauncherIT {
  private static final String MODEL =
      Path.of("conf/paper/gaussian.yaml").toAbsolutePath().toString();

  @TempDir Path temporary;
  private Path home;
  private Path link;

  @BeforeEach
  void makeHome() throws IOException {
    home = Files.createDirectory(temporary.resolve("my work"));
    link =
        Files.createSymbolicLink(
            temporary.resolve("a link"), Path.of("jobs/tailbound").toAbsolutePath());
    Files.writeString(home.resolve("years.csv"), FourYears.CSV.replace("wind", "tempête"));
    Files.writeString(home.resolve("p.yaml"), "scenarios: {path: years.csv}\n" + FourYears.LIMITS);
  }

  @Test
  void solvesQuietlyInTheCLocaleAndLeavesNoLitter() throws Exception {
    Ran ran = finish(start(Map.of("LC_ALL", "C"), "solve", "p.yaml", "--out", "result"));

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(ran.out()).contains("tempête");
    assertThat(ran.err().lines())
        .allMatch(line -> line.matches("(scan \\d+|warning|tailbound): .*"));
    assertThat(home.toFile().list()).containsExactlyInAnyOrder("years.csv", "p.yaml", "result");
  }

  @Test
  void startsSparkOnlyForATableThatNeedsIt() throws Exception {
    Ran plain = finish(start(Map.of(), "solve", "p.yaml", "-v", "--out", "plain"));
    Ran filtered =
        finish(
            start(
                Map.of(),
                "solve",
                "p.yaml",
                "-v",
                "--out",
                "filtered",
                "--set",
                "scenarios.filter=1 = 1"));

    assertThat(List.of(plain.exitCode(), filtered.exitCode())).containsOnly(0);
    assertThat(plain.err()).doesNotContain("SparkContext");
    assertThat(home.resolve("plain/result.json")).content().contains("\"engine\": \"local\"");
    assertThat(home.resolve("filtered/result.json")).content().contains("\"engine\": \"spark\"");
  }

  @Test
  void aLocalSolveLoadsNoneOfSparkHadoopScalaOrLog4j() throws Exception {
    Map<String, String> logged = Map.of("TAILBOUND_JAVA_OPTS", "-Xlog:class+load:classes.log:none");
    String example = Path.of("conf/example.yaml").toAbsolutePath().toString();

    Ran ran = finish(start(logged, "solve", example, "--out", "result"));

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(Files.readAllLines(home.resolve("classes.log")))
        .anyMatch(line -> line.startsWith("io.tailbound.engine.local.LocalRunner "))
        .noneMatch(line -> line.matches("(scala|org.apache.(spark|hadoop|logging))\\..*"));
  }

  /** The table has 640 MB of numbers. Repeating the four years leaves their optimum as it is. */
  @Test
  void streamsATableThatIsLargerThanTheHeap() throws Exception {
    Path part = temporary.resolve("part.parquet");
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message years { required double wind; required double quake; }");
    double[][] years = {{-4, 2}, {2, -2}, {5, 2}, {5, 2}};
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(part.toUri()))
            .withType(schema)
            .build()) {
      for (int row = 0; row < 400_000; row++) {
        double[] year = years[row % years.length];
        writer.write(new SimpleGroup(schema).append("wind", year[0]).append("quake", year[1]));
      }
    }
    Path table = Files.createDirectory(home.resolve("large"));
    for (int copy = 0; copy < 100; copy++) {
      Files.copy(part, table.resolve(copy + ".parquet"));
    }
    Map<String, String> heap = Map.of("TAILBOUND_MEMORY", "448m");

    Ran ran = finish(start(heap, "solve", "p.yaml", "--scenarios", "large", "--out", "result"));

    assertThat(ran.exitCode()).as(ran.err()).isZero();
    JsonObject result = json(home.resolve("result/result.json"));
    assertThat(result.getAsJsonObject("input").get("engine").getAsString()).isEqualTo("local");
    assertThat(result.get("scenarios").getAsLong()).isEqualTo(40_000_000);
    assertThat(result.get("expected_result").getAsDouble())
        .isCloseTo(FourYears.EXPECTED_RESULT, withinPercentage(1e-5));
  }

  @Test
  void verboseShowsSparksLogWithoutCredentials() throws Exception {
    Map<String, String> secret =
        Map.of("TAILBOUND_JAVA_OPTS", "-Dspark.app.name=nofs://key:hunter2@bucket");

    Ran ran = finish(start(secret, "init", "years.csv", "--verbose", "--engine", "spark"));

    assertThat(ran.out()).contains("limits:").doesNotContain("INFO");
    assertThat(ran.err()).contains("INFO SparkContext", "bucket").doesNotContain("hunter2");
  }

  @Test
  void solvesUnderTheFlightRecorder() throws Exception {
    Map<String, String> recorded =
        Map.of("TAILBOUND_JAVA_OPTS", "-XX:StartFlightRecording=filename=run.jfr,settings=profile");

    Ran ran = finish(start(recorded, "solve", "p.yaml"));

    assertThat(ran.exitCode()).as(ran.out()).isZero();
    assertThat(home.resolve("run.jfr")).isNotEmptyFile();
  }

  @Test
  void aSparkThatCannotStartIsRecorded() throws Exception {
    Map<String, String> broken = Map.of("TAILBOUND_JAVA_OPTS", "-Dspark.master=local[many]");

    Ran ran = finish(start(broken, "solve", "p.yaml", "--out", "result"));

    assertThat(ran.exitCode()).isEqualTo(1);
    assertThat(ran.err()).contains("local[many]").doesNotContain("\tat ");
    assertThat(json(home.resolve("result/run.json")).get("exit_code").getAsInt()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"local", "spark"})
  void aSignalCancelsTheJobsAndIsRecorded(String engine) throws Exception {
    Process process =
        start(Map.of(), "simulate", MODEL, "--rows", "1e9", "--engine", engine, "--out", "table");
    try {
      while (process.isAlive() && !isWriting()) {
        Thread.sleep(100);
      }
    } finally {
      process.destroy();
    }
    Ran ran = finish(process);

    assertThat(ran.exitCode()).as(ran.err()).isEqualTo(143);
    assertThat(ran.err()).contains("interrupted").doesNotContain("\tat ");
    assertThat(json(home.resolve("table/_run.json")).get("exit_code").getAsInt()).isEqualTo(143);
    assertThat(home.resolve("table")).isDirectoryNotContaining("glob:**/part-*");
  }

  @Test
  void aMissingOrOldJavaGetsOneMessage() throws Exception {
    Path old = Files.createDirectories(temporary.resolve("jdk/bin")).getParent();
    Map<String, String> environment = Map.of("JAVA_HOME", old.toString());
    Ran missing = finish(start(environment, "--version"));
    Files.createFile(old.resolve("bin/java")).toFile().setExecutable(true);
    Files.writeString(old.resolve("release"), "JAVA_VERSION=\"1.8.0_392\"\n");
    Ran tooOld = finish(start(environment, "--version"));

    assertThat(List.of(missing.exitCode(), tooOld.exitCode())).containsOnly(2);
    assertThat(missing.err()).hasLineCount(1).contains("JAVA_HOME", "JDK 17");
    assertThat(tooOld.err()).hasLineCount(1).contains("Java 8", "JDK 17");
  }

  private boolean isWriting() throws IOException {
    try (Stream<Path> files = Files.walk(home)) {
      return files.anyMatch(file -> file.getFileName().toString().startsWith("part-"));
    } catch (UncheckedIOException e) {
      return false; // A draft was renamed during the walk.
    }
  }

  private Process start(Map<String, String> environment, String... args) throws IOException {
    List<String> command = new ArrayList<>(List.of(link.toString()));
    command.addAll(List.of(args));
    ProcessBuilder process =
        new ProcessBuilder(command)
            .directory(home.toFile())
            .redirectOutput(temporary.resolve("out").toFile())
            .redirectError(temporary.resolve("err").toFile());
    process.environment().putAll(environment);
    return process.start();
  }

  private Ran finish(Process process) throws IOException, InterruptedException {
    return new Ran(
        process.waitFor(),
        Files.readString(temporary.resolve("out")),
        Files.readString(temporary.resolve("err")));
  }
}
