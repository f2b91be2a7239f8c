package io.tailbound.cli;

import static io.tailbound.cli.Ran.command;
import static io.tailbound.cli.Ran.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.tailbound.engine.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A script written against the release keeps working, and the files that the release wrote keep
 * their meaning. Each recorded command runs again, and must give the release's exit code, files,
 * keys, columns and figures. It may give more.
 */
class ReleaseCommandsTest {
  private static final String RELEASE = "src/test/resources/release";

  /**
   * The keys and columns whose values may differ: they describe the run, word its outcome, or show
   * how close its proof came. They must still be there, with values of the same type.
   */
  private static final Pattern FREE =
      Pattern.compile(
          "run_id|started|ended|seconds|scans|runner|source|tailbound(_version)?|spark"
              + "|message|warnings|method|gap");

  /**
   * Relative. A solve proves its objective to 1e-8, which fixes a mix on a curved objective only to
   * about the square root of that. A figure whose meaning has changed moves by far more.
   */
  private static final double SOLVED = 1e-3;

  /**
   * Relative. Where scenarios tie at the VaR, the release let rounding choose which were in the
   * tail. On tails as small as these, that choice moves an exposure's error bar by some per cent.
   * It also moves a confidence margin, and with it what a study derives from the runs' small
   * differences.
   */
  private static final double TIED = 0.1;

  private static final Pattern RESTS_ON_TIES =
      Pattern.compile(
          ".*(lines\\[\\d+]\\.(std_error|interval.*)|lines\\.csv, row \\d+, std_error|, std_error_[ab])"
              + "|study-confidence/study\\.json.*(slope|box|histogram).*");

  /** Relative. The draws of a seed may differ in their last digits between processors. */
  private static final double DRAWN = 1e-9;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "'', -h --help -v --verbose -V --version solve evaluate frontier simulate study prepare init",
    "solve, -h --help -v --verbose --out --run-id --scenarios --set",
    "evaluate, -h --help -v --verbose --out --run-id --scenarios --set --exposures",
    "frontier, -h --help -v --verbose --out --run-id --scenarios --set --from --to --points",
    "simulate, -h --help -v --verbose --out --run-id --rows --seed --float --overwrite",
    "study, -h --help -v --verbose --out --run-id --set",
    "prepare, -h --help -v --verbose --out --run-id --scenarios --set --overwrite",
    "init, -h --help -v --verbose"
  })
  void everyCommandKeepsItsFlags(String name, String flags) {
    Ran help = name.isEmpty() ? command("--help") : command(name, "--help");

    assertThat(help.exitCode()).isZero();
    assertThat(help.out().split("[\\s,=\\[\\]]+")).contains(flags.split(" "));
  }

  static Stream<Arguments> recordedCommands() throws IOException {
    return Files.readAllLines(Path.of(RELEASE, "commands.txt")).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> Arguments.of((Object[]) line.split(" +", 3)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("recordedCommands")
  void aCommandGivesWhatTheReleaseGave(String name, int exitCode, String arguments)
      throws IOException {
    Path recorded = Path.of(RELEASE, "outputs", name);
    Path out = folder.resolve("out");

    Ran ran =
        command(
            Stream.of(arguments.split(" "))
                .map(word -> word.equals("OUT") ? out : word.replace("@", RELEASE))
                .toArray());

    assertThat(ran.exitCode()).as(ran.err()).isEqualTo(exitCode);
    for (String file : recorded.toFile().list()) {
      if (file.endsWith(".json")) {
        JsonElement then = json(recorded.resolve(file));
        JsonElement now = json(out.resolve(file));
        if ((name + "/" + file).equals("solve-init/result.json")) {
          correctInterval(then.getAsJsonObject(), now.getAsJsonObject().getAsJsonObject("fresh"));
        }
        assertKept(name + "/" + file, then, now, false);
      } else if (file.endsWith(".csv")) {
        assertCsvKept(recorded.resolve(file), out.resolve(file));
      } else if (file.endsWith(".html")) {
        assertThat(out.resolve(file)).isNotEmptyFile();
      } else if (file.equals("_SUCCESS")) {
        assertTableKept(recorded, out);
      } else if (name.startsWith("draw-")) {
        assertCellsKept(Files.readString(recorded.resolve(file)), ran.out());
      }
    }
  }

  /**
   * The release's interval ignored the optimism, which is large in this one record: five lines are
   * fitted to a tail of twenty scenarios. Its ends are moved by the formula of docs/error-bars.md.
   */
  private static void correctInterval(JsonObject result, JsonObject fresh) {
    JsonObject objective = result.getAsJsonObject("objective");
    JsonObject limit = result.getAsJsonArray("limits").get(0).getAsJsonObject();
    double value = objective.get("value").getAsDouble();
    double hidden = fresh.get("capital").getAsDouble() - limit.get("cvar").getAsDouble();
    double optimism =
        fresh.get("objective").getAsDouble()
            - value
            + limit.get("multiplier").getAsDouble() * hidden;
    double bias = 0.55 * optimism;
    double reach =
        1.96 * Math.hypot(objective.get("std_error").getAsDouble(), Math.sqrt(2.0 / 5) * bias);
    objective.getAsJsonArray("interval").set(0, new JsonPrimitive(value + bias - reach));
    objective.getAsJsonArray("interval").set(1, new JsonPrimitive(value + bias + reach));
  }

  private static void assertKept(String place, JsonElement then, JsonElement now, boolean free) {
    assertThat(now).as(place).isNotNull();
    if (free && then.isJsonNull()) {
      return;
    }
    assertThat(type(now)).as(place).isEqualTo(type(then));
    if (free) {
      return;
    }
    if (then instanceof JsonObject object) {
      for (String key : object.keySet()) {
        JsonElement value = now.getAsJsonObject().get(key);
        assertKept(place + "." + key, object.get(key), value, FREE.matcher(key).matches());
      }
    } else if (then instanceof JsonArray array) {
      assertThat(now.getAsJsonArray()).as(place).hasSameSizeAs(array);
      for (int i = 0; i < array.size(); i++) {
        assertKept(place + "[" + i + "]", array.get(i), now.getAsJsonArray().get(i), false);
      }
    } else if (!then.isJsonNull()) {
      assertSame(place, then.getAsString(), now.getAsString());
    }
  }

  private static String type(JsonElement value) {
    if (!value.isJsonPrimitive()) {
      return value.getClass().getSimpleName();
    }
    return value.getAsJsonPrimitive().isString() ? "text" : "number or flag";
  }

  private static void assertCsvKept(Path then, Path now) throws IOException {
    assertThat(header(now)).as(now.toString()).contains(header(then));
    List<NamedCsvRecord> thenRows = rows(then);
    List<NamedCsvRecord> nowRows = rows(now);
    assertThat(nowRows).hasSameSizeAs(thenRows);
    for (String column : header(then)) {
      for (int row = 0; row < thenRows.size() && !FREE.matcher(column).matches(); row++) {
        assertSame(
            "%s, row %d, %s".formatted(then.getFileName(), row + 1, column),
            thenRows.get(row).getField(column),
            nowRows.get(row).getField(column));
      }
    }
  }

  private static String[] header(Path file) throws IOException {
    return Files.readAllLines(file).get(0).split(",");
  }

  private static List<NamedCsvRecord> rows(Path file) throws IOException {
    return CsvReader.builder().ofNamedCsvRecord(Files.readString(file)).stream().toList();
  }

  private static void assertTableKept(Path then, Path now) {
    Dataset<Row> thenTable = TestSpark.session().read().parquet(then.toString());
    Dataset<Row> nowTable = TestSpark.session().read().parquet(now.toString());
    assertThat(nowTable.schema().simpleString()).isEqualTo(thenTable.schema().simpleString());
    assertCellsKept(sortedRows(thenTable), sortedRows(nowTable));
  }

  private static String sortedRows(Dataset<Row> table) {
    return String.join(
        "\n", table.collectAsList().stream().map(row -> row.mkString(" ")).sorted().toList());
  }

  private static void assertCellsKept(String then, String now) {
    String[] thenCells = then.split("\\s+");
    String[] nowCells = now.split("\\s+");
    assertThat(nowCells).hasSameSizeAs(thenCells);
    for (int i = 0; i < thenCells.length; i++) {
      assertSame("cell " + i, thenCells[i], nowCells[i], DRAWN);
    }
  }

  private static void assertSame(String place, String then, String now) {
    assertSame(place, then, now, RESTS_ON_TIES.matcher(place).matches() ? TIED : SOLVED);
  }

  /** The figures are of order 1, so one near 0 is compared as if it were a thousandth. */
  private static void assertSame(String place, String then, String now, double tolerance) {
    // That count is a figure which has been rounded up. Other whole numbers are exact.
    boolean figure =
        then.matches("-?\\d+\\.\\d+([eE]-?\\d+)?") || place.endsWith("scenarios_for_one_percent");
    if (figure && !now.isEmpty()) {
      double expected = Double.parseDouble(then);
      assertThat(Double.parseDouble(now))
          .as(place)
          .isCloseTo(expected, within(tolerance * Math.max(Math.abs(expected), 1e-3)));
    } else {
      assertThat(now).as(place).isEqualTo(then);
    }
  }
}
