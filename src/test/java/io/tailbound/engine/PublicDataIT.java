package io.tailbound.engine;

import static io.tailbound.engine.Opened.refused;
import static io.tailbound.engine.Opened.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.tailbound.Tailbound;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.LocalFiles;
import io.tailbound.problem.Problem;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.ObjectiveFigures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's files, which are kept outside the repository. */
class PublicDataIT {
  private static final Path DATA = Path.of("../shared/public-data").toAbsolutePath().normalize();
  private static final Path SPLT = DATA.resolve("oasis-accounts/gul_S2_splt.csv");

  @TempDir Path folder;

  @BeforeAll
  static void needsTheData() {
    assumeTrue(Files.isDirectory(DATA), DATA + " is absent");
  }

  @Test
  void anOasisTableAndItsPreparedCopyGiveTheOptimumOfTheAnnualLosses() {
    String file = DATA.resolve("../cases/core-oasis.yaml").toString();
    ObjectiveFigures core = objective(Problem.read(Path.of(file)).withScenarios(SPLT.toString()));
    // The optimum that HiGHS finds on the annual losses.
    assertThat(core.value()).isCloseTo(-14458.551862321016, withinPercentage(1e-5));

    // The case's own tail holds too few periods to have an error bar.
    Problem problem = Problem.read(file, new LocalFiles(), List.of("limits.capital.alpha=0.95"));
    ObjectiveFigures annual = objective(problem);
    ObjectiveFigures oasis = objective(problem.withScenarios(SPLT.toString()));
    assertThat(oasis.value()).isCloseTo(annual.value(), withinPercentage(1e-5));

    try (Scenarios scenarios =
        Scenarios.open(new SparkEngine(TestSpark.session(), null), Opened.source(SPLT, ""))) {
      Prepare.write(scenarios, folder.toString(), false);
    }
    ObjectiveFigures prepared = objective(problem.withScenarios(folder.toString()));
    assertThat(prepared.value()).isCloseTo(oasis.value(), withinPercentage(1e-5));
    // Samples of one period share its events, so they tell less than independent years would.
    assertThat(oasis.stdError()).isGreaterThan(annual.stdError());
    assertThat(prepared.stdError()).isCloseTo(oasis.stdError(), withinPercentage(1e-3));
  }

  /** The second column is Oasis's EPType for a tail mean on that basis. */
  @ParameterizedTest
  @CsvSource({"aggregate, 4", "occurrence, 2"})
  void tailMeansAreThoseOfOasis(String basis, String type) throws IOException {
    List<String> lines = Opened.at(SPLT).lines();
    List<String> limits = new ArrayList<>();
    List<Double> means = new ArrayList<>();
    for (String row : Files.readAllLines(SPLT.resolveSibling("gul_S2_ept-excerpt.csv"))) {
      String[] cells = row.split(",", -1);
      if (cells[1].equals("2") && cells[2].equals(type)) { // An EPCalc of 2 is full uncertainty.
        limits.add(
            "{name: l%s, basis: %s, alpha: %s, lines: ['%s']}"
                .formatted(
                    limits.size(),
                    basis,
                    1 - 1 / Double.parseDouble(cells[3]),
                    lines.get(Integer.parseInt(cells[0]) - 1)));
        means.add(Double.valueOf(cells[4]));
      }
    }
    List<String> book = lines.stream().map(line -> "'" + line + "': {current: 1}").toList();
    Problem problem =
        Problem.parse("{lines: {%s}, limits: %s}".formatted(String.join(", ", book), limits))
            .withScenarios(SPLT.toString());

    List<LimitFigures> measured = Tailbound.evaluate(TestSpark.session(), problem).mix().limits();
    assertThat(measured).hasSize(35);
    for (int i = 0; i < means.size(); i++) {
      // Oasis keeps its running means in single precision.
      assertThat(measured.get(i).cvar()).isCloseTo(means.get(i), withinPercentage(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"byte_array_decimal", "fixed_length_decimal", "int32_decimal", "int64_decimal"})
  void readsDecimals(String name) {
    assertThat(Opened.at(parquet(name)).rows())
        .isEqualTo(IntStream.rangeClosed(1, 24).mapToObj(value -> row(value)).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "alltypes_dictionary, 2, 6",
    "alltypes_plain, 8, 6",
    "byte_stream_split.zstd, 300, 2",
    "delta_encoding_required_column, 100, 8",
    "lz4_raw_compressed, 4, 2"
  })
  void readsOtherWritersParquet(String name, int rows, int lines) {
    assertThat(Opened.at(parquet(name)).rows()).hasSize(rows).allMatch(row -> row.size() == lines);
  }

  @ParameterizedTest
  @CsvSource({
    "alltypes_tiny_pages, stored as text",
    "datapage_v2.snappy, either the array",
    "float16_nonzeros_and_nans, Parquet type",
    "int32_with_null_pages, is null",
    "nan_in_stats, is NaN",
    "single_nan, is null"
  })
  void refusesOtherWritersParquetWithTheCause(String name, String cause) {
    refused(() -> Opened.at(parquet(name)), name, cause);
  }

  private static ObjectiveFigures objective(Problem problem) {
    return Tailbound.solve(TestSpark.session(), problem).mix().objective();
  }

  private static Path parquet(String name) {
    return DATA.resolve("parquet/" + name + ".parquet");
  }
}
