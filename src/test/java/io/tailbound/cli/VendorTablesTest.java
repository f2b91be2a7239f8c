package io.tailbound.cli;

import static io.tailbound.cli.Ran.command;
import static io.tailbound.cli.Ran.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.engine.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Synthetic tables in the layouts that vendors export, on both engines. The expected results are
 * the optima that SciPy's HiGHS finds for the same losses, written as plain wide tables.
 */
@ParameterizedClass
@ValueSource(strings = {"local", "spark"})
class VendorTablesTest {
  private static final Path TABLES = Path.of("src/test/resources/tables");

  /** The words of every warning about how a table or a terms file is read. */
  private static final String MISREAD =
      "(?s).*(repeats|added up|are ignored|missing value|scenarios.values|is not read as|no premium|are used|cell short).*";

  @Parameter String engine;
  @TempDir Path out;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      event-rows      | scenarios.long={scenario: [sim], count: 500} | 2469.179926611392
      catalogues      | scenarios.where={catalogtypecode: stc}       | 934.5814152318716
      reinstatements  | scenarios.long.value={loss: 1, reinstatement_premium: -1, reinstatement_brokerage: 1} | 792.02778863292
      period-weights  | format_version=1 | 393.6442335680525
      unequal-weights | format_version=1 | 200.47841614562736
      accounting      | format_version=1 | 1071.7792432407132
      row-names       | format_version=1 | 1071.7792432407132
      """)
  void findsTheOptimumOfTheCleanTable(String table, String setting, double expected)
      throws IOException {
    Ran ran = solve(problem(table), "--set", setting);
    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(ran.err()).doesNotMatch(MISREAD);
    assertThat(expectedResult()).isCloseTo(expected, withinPercentage(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
      event-rows     | scenarios.exclude=[id, sim] | 0 | 'sim' repeats | {scenario: [sim], count: N}
      catalogues     | format_version=1 | 0 | 'CatalogTypeCode' | 'STC'
      reinstatements | format_version=1 | 0 | 'reinstatement_premium' | reinstatement_brokerage: 1}
      blank-premium  | format_version=1 | 0 | no premium for 'Motor' | taken as 0
      signed-line    | format_version=1 | 0 | 'Signed Line' is not read | : current}
      event-rates    | format_version=1 | 2 | 'Rate' holds the rates | tailbound simulate
      """)
  void namesWhatWouldBeMisread(
      String table, String setting, int exitCode, String cause, String wayOut) {
    Ran ran = solve(problem(table), "--set", setting);
    assertThat(ran.exitCode()).as(ran.err()).isEqualTo(exitCode);
    assertThat(ran.err()).contains(cause, wayOut);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "conf/example.yaml",
        "conf/renewal.yaml",
        "conf/year-losses.yaml",
        "conf/cat-book.yaml"
      })
  void raisesNoneOfTheseWarningsOnTheSamples(String problem) {
    Ran ran = solve(problem);
    assertThat(ran.exitCode()).as(ran.err()).isZero();
    assertThat(ran.err()).doesNotMatch(MISREAD);
  }

  @Test
  void initTakesEachFileForAContractAndStartsItsTerms() throws IOException {
    Path terms = out.resolve("terms.csv");
    Path problem = init("file-per-contract/ylts", "--terms", terms);
    List<String> rows = Files.readAllLines(terms);
    assertThat(rows)
        .map(row -> row.replaceFirst(",.*", ""))
        .containsExactly("name", "Florida", "Gulf", "Tokyo");
    double gulf =
        Files.readAllLines(TABLES.resolve("file-per-contract/ylts/Gulf.csv")).stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.replaceFirst(".*,", "")))
                .sum()
            / 2000;
    assertThat(Double.parseDouble(rows.get(2).split(",", -1)[1]))
        .isCloseTo(gulf, withinPercentage(1e-9));
    assertThat(solve(problem).err()).contains("empty book", "no line has a premium");

    Files.writeString(terms, Files.readString(terms).replace(",,,,", ",1e5,,,"));
    Ran priced = solve(problem);
    assertThat(priced.out()).contains("2,000 scenarios, 3 lines");
    assertThat(expectedResult()).isPositive();
    assertThat(command("init", "t.csv", "--terms", terms).err()).contains("terms.csv exists");

    String stacked =
        "{scenarios: {path: %s, values: losses}, bounds: {max: 1}, limits: [{name: c, alpha: 0.9}]}";
    assertThat(solve(stacked.formatted(TABLES.resolve("file-per-contract/ylts"))).err())
        .contains("'Year' repeats", "line: _file, value: Loss");
  }

  @Test
  void oneRecoveryDoesNotTurnLossesIntoResults() throws IOException {
    Path problem = init("one-negative/losses.csv");
    assertThat(Files.readString(problem)).contains("values: losses");
    assertThat(solve(problem, "--set", "scenarios.values=results").err())
        .contains("set scenarios.values to losses");
  }

  /** What only the user can know is given as the problem beside the table gives it. */
  @ParameterizedTest
  @CsvSource({
    "event-rows, ylt.csv, 500, 2469.179926611392",
    "catalogues, ylt.csv, 500, 934.5814152318716",
    "reinstatements, yelt.csv, 500, 792.02778863292",
    "period-weights, plt.csv, , 393.6442335680525",
    "unequal-weights, plt.csv, 1000, 200.47841614562736"
  })
  void initFindsTheLayout(String table, String file, Integer count, double expected)
      throws IOException {
    Path problem = init(table + "/" + file);
    String found = Files.readString(problem);
    String given = Files.readString(problem(table));
    if (count != null) {
      assertThat(solve(problem).err()).contains("scenarios.long.count is not set");
    }
    String scenarios =
        found
            .substring(0, found.indexOf("\nbounds:"))
            .replace("# count: 100000", "count: " + count);
    Files.writeString(problem, scenarios + given.substring(given.indexOf("\nbounds:")));
    assertThat(solve(problem).err()).doesNotMatch(MISREAD);
    assertThat(expectedResult()).isCloseTo(expected, withinPercentage(1e-5));
  }

  /** The table's mean is the sum of each rate times its loss. */
  @Test
  void simulateDrawsYearsFromAnEventLossTableThatInitThenReads() throws IOException {
    Path elt = TABLES.resolve("event-rates/elt.csv");
    double mean = 0;
    double variance = 0;
    for (String row : Files.readAllLines(elt).subList(1, 301)) {
      double[] cells = Stream.of(row.split(",", -1)).mapToDouble(Double::parseDouble).toArray();
      mean += cells[5] * cells[1];
      variance += cells[5] * (cells[1] * cells[1] + Math.pow(cells[2] + cells[3], 2));
    }
    Path years = out.resolve("years");
    Ran drawn = run("simulate", elt, "--rows", 50_000, "--out", years);
    assertThat(drawn.out()).as(drawn.err()).contains("50,000 years", "count: 50000");
    List<String> shown = run("simulate", elt, "--rows", 50_000).out().lines().skip(1).toList();
    assertThat(
            TestSpark.session()
                .read()
                .parquet(years.toString())
                .orderBy("year", "occurrence")
                .takeAsList(10))
        .map(row -> row.mkString("\t"))
        .isEqualTo(shown);

    Path problem = init(years.toString());
    assertThat(Files.readString(problem))
        .contains("event: [occurrence, event]", "    count: 50000");
    Ran solved = solve(problem, "--set", "bounds.min=1", "--set", "limits.capital.max=none");
    assertThat(solved.exitCode()).as(solved.err()).isZero();
    assertThat(-expectedResult()).isCloseTo(mean, within(4 * Math.sqrt(variance / 50_000)));
    assertThat(solve(problem, "--set", "scenarios.long.count=1e5").err())
        .contains("simulate drew 50000 years");
  }

  @Test
  void initSendsAnEventLossTableThroughSimulate() throws IOException {
    Path problem = init("event-rates/elt.csv");
    assertThat(Files.readString(problem)).contains("tailbound simulate", "mean loss 2519.91");
    Path years = out.resolve("years");
    run(
        "simulate",
        TABLES.resolve("event-rates/elt.csv"),
        "--rows",
        100_000,
        "--float",
        "--out",
        years);
    Ran solved = solve(problem, "--scenarios", years, "--set", "lines.elt.premium=3000");
    assertThat(solved.out()).as(solved.err()).contains("100,000 scenarios, 1 line");
    assertThat(expectedResult()).isBetween(300.0, 660.0);
  }

  private Path init(String table, Object... flags) throws IOException {
    Ran ran = run("init", TABLES.resolve(table), flags);
    assertThat(ran.exitCode()).as(ran.err()).isZero();
    return Files.writeString(out.resolve("problem.yaml"), ran.out());
  }

  private Ran solve(Object problem, Object... flags) {
    return run(
        "solve",
        problem,
        Stream.concat(Stream.of(flags), Stream.of("--out", out.resolve("result"))).toArray());
  }

  private Ran run(String name, Object argument, Object... flags) {
    return command(
        Stream.concat(Stream.of(name, argument, "--engine", engine), Stream.of(flags)).toArray());
  }

  private double expectedResult() throws IOException {
    return json(out.resolve("result/result.json")).get("expected_result").getAsDouble();
  }

  private static Path problem(String table) {
    return TABLES.resolve(table).resolve("problem.yaml");
  }
}
