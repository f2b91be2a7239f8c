package io.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.Task;
import io.tailbound.analysis.Analysis;
import io.tailbound.analysis.Progress;
import io.tailbound.engine.Engine;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.engine.spark.TestSpark;
import io.tailbound.input.InputException;
import io.tailbound.report.ResultFiles;
import io.tailbound.report.Summary;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.simulation.Models;
import io.tailbound.storage.Storage;
import io.tailbound.table.MemoryTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Studies of scenario tables. The reference is {@code evaluate} on the table's own files. */
class TablePopulationTest {
  private static final Engine LOCAL = new LocalEngine(Storage.withoutSession());
  private static final Offset<Double> CLOSE = within(1e-7);
  private static final int ROWS = 4000;
  private static final double[][] LOSSES = new double[3][ROWS];
  private static final double[] WEIGHTS = new double[ROWS];

  private static final String WIDE =
      """
      problem:
        scenarios: {path: wide.csv, values: losses, weight: w}
        bounds: {min: 0, max: 4}
        lines: {a: {premium: 1, current: 1}, b: {premium: 2, current: 1}, c: {premium: 3, current: 1}}
        limits:
          - {name: capital, alpha: 0.95, max: 20}
          - {name: part, alpha: 0.9, max: 6, lines: [a, b], above_mean: true}
      sizes: [400]
      runs: 3
      """;

  private static final String EVENTS =
      """
      problem:
        scenarios:
          path: long.csv
          values: losses
          long: {scenario: [year], event: [event], line: line, value: loss, count: 2000}
        bounds: {min: 0, max: 1, step: 0.25}
        lines: {a: {premium: 1, current: 0.25}, b: {premium: 2, current: 0.25}, c: {premium: 3, current: 0}}
        limits:
          - {name: capital, alpha: 0.9, max: 5}
          - {name: pml, alpha: 0.9, max: 4, basis: occurrence, measure: var}
          - {name: north, alpha: 0.9, max: 4, basis: occurrence, events: {where: {zone: north}}}
          - {name: south, alpha: 0.8, max: 4, lines: [c], events: {where: {zone: south}}}
      sizes: [200]
      runs: 3
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void writeTables() throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    StringBuilder wide = new StringBuilder("w,a,b,c\n");
    StringBuilder events = new StringBuilder("year,event,zone,line,loss\n");
    for (int row = 0; row < ROWS; row++) {
      WEIGHTS[row] = row % 4;
      wide.append(WEIGHTS[row]);
      int year = 1 + random.nextInt(1900);
      for (int line = 0; line < 3; line++) {
        LOSSES[line][row] = random.nextInt(3) == 0 ? (line + 1) * random.nextExponential() : 0;
        wide.append(',').append(LOSSES[line][row]);
        if (LOSSES[line][row] > 0) {
          String zone = random.nextBoolean() ? "north" : "south";
          events.append(
              "%s,%s,%s,%s,%s\n".formatted(year, row, zone, "abc".charAt(line), LOSSES[line][row]));
        }
      }
      wide.append('\n');
    }
    Files.writeString(folder.resolve("wide.csv"), wide);
    Files.writeString(folder.resolve("long.csv"), events);
  }

  private static Study study(String yaml, String... overrides) throws IOException {
    Path file = Files.writeString(folder.resolve("study.yaml"), yaml);
    return Study.read(file.toString(), Models.FILES, List.of(overrides));
  }

  private static StudyResult run(Study study) {
    return Studies.run(LOCAL, study, step -> {});
  }

  /** Checks the truth and every true figure of every run. */
  private static void assertExact(Study study, StudyResult result) {
    Task task = new Task(LOCAL, study.problem(), Progress.NONE);
    assertThat(result.truth().exact()).isTrue();
    assertThat(result.truth().value()).isCloseTo(task.solve().mix().objective().value(), CLOSE);
    for (Replication run : result.replications()) {
      assertThat(run.failed()).as(run.message()).isFalse();
      Result whole = task.evaluate(lines -> run.exposures().stream().mapToDouble(x -> x).toArray());
      Mix mix = whole.mix();
      RunCheck check = run.check();
      assertThat(check.objective().truth()).isCloseTo(mix.objective().value(), CLOSE);
      assertThat(check.expectedResult().truth()).isCloseTo(mix.expectedResult(), CLOSE);
      assertThat(check.gain().truth())
          .isCloseTo(whole.current().objective().value() - mix.objective().value(), CLOSE);
      for (int at = 0; at < mix.limits().size(); at++) {
        LimitFigures limit = mix.limits().get(at);
        assertThat(check.limits().get(at).capped().truth()).isCloseTo(limit.value(), CLOSE);
        assertThat(check.limits().get(at).trueCvar()).isCloseTo(limit.cvar(), CLOSE);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "problem.turnover.cost=0.1",
        "problem.objective={kind: max-rorac, min_result: 3, cost_of_capital: {rate: 0.05}}",
        "problem.objective={kind: min-cvar, min_result: 3}",
        "problem.objective={kind: max-utility, utility: {kind: exponential, risk_aversion: 0.05}}",
        "problem.scenarios.values=results"
      })
  void trueFiguresAreThoseOfTheWholeWeightedTable(String setting) throws IOException {
    Study study = study(WIDE, setting);
    assertExact(study, run(study));
  }

  @Test
  void takesEventsAVarLimitAndWholeNumbers() throws IOException {
    Study study = study(EVENTS);
    StudyResult result = run(study);

    assertExact(study, result);
    assertThat(result.sizes().get(0).limits()).allMatch(limit -> limit.share() != null);
    assertThat(result.replications())
        .allMatch(run -> run.check().riskAdjustedGain().truth() == null)
        .allMatch(run -> run.exposures().stream().allMatch(share -> share % 0.25 == 0));
  }

  @Test
  void aRunSolvesTheRowsThatItsSeedDraws() throws IOException {
    Study study = study(WIDE, "runs=19");
    StudyResult result = run(study);
    MemoryTable whole = new MemoryTable(List.of("a", "b", "c"), LOSSES, WEIGHTS);

    int kept = 0;
    double use = 0;
    for (Replication run : result.replications()) {
      int[] picks = new RowPicker(ROWS, WEIGHTS).pick(400, run.seed());
      double[][] drawn = new double[3][];
      Arrays.setAll(
          drawn, line -> Arrays.stream(picks).mapToDouble(r -> LOSSES[line][r]).toArray());
      Result own =
          Analysis.solve(
              result.problem(), new MemoryTable(whole.lines(), drawn, null), Progress.NONE);
      Result truth =
          Analysis.evaluate(
              result.problem(), whole, TrueFigures.exposuresOf(own.mix()), Progress.NONE);
      double adjusted = truth.mix().expectedResult() - truth.current().expectedResult();
      for (int at = 0; at < 2; at++) {
        double trueRise = cvar(truth.mix(), at) - cvar(truth.current(), at);
        double shownRise = cvar(own.mix(), at) - cvar(own.current(), at);
        adjusted -= own.mix().limits().get(at).multiplier() * (trueRise - shownRise);
      }
      assertThat(run.value()).isCloseTo(own.mix().objective().value(), CLOSE);
      assertThat(run.check().riskAdjustedGain().truth()).isCloseTo(adjusted, CLOSE);
      kept += cvar(truth.mix(), 0) <= 20 ? 1 : 0;
      use += cvar(truth.mix(), 0) / 20 / 19;
    }
    assertThat(result.replications().stream().map(Replication::value)).doesNotHaveDuplicates();
    assertThat(result.sizes().get(0).limits().get(0).share()).isEqualTo(kept / 19.0);
    assertThat(result.sizes().get(0).limits().get(0).trueUse()).isCloseTo(use, CLOSE);
    assertThat(result.warnings()).anyMatch(warning -> warning.contains("3,000 scenarios to draw"));
  }

  private static double cvar(Mix mix, int limit) {
    return mix.limits().get(limit).cvar();
  }

  @Test
  void aLineIsProfiledByItsWeightedMeanAndSd() throws IOException {
    double mean = 0;
    double square = 0;
    for (int row = 0; row < ROWS; row++) {
      mean += WEIGHTS[row] * LOSSES[1][row] / 6000;
      square += WEIGHTS[row] * LOSSES[1][row] * LOSSES[1][row] / 6000;
    }
    StudyResult result = run(study(WIDE, "runs=1", "sizes=[300]"));

    assertThat(result.lines().get(1).expectedResult()).isCloseTo(2 - mean, CLOSE);
    assertThat(result.lines().get(1).sd()).isCloseTo(Math.sqrt(square - mean * mean), CLOSE);
    assertThat(result.warnings()).noneMatch(warning -> warning.contains("to draw from"));
  }

  /** Each count has an sd of at most 87. */
  @Test
  void rowsAreDrawnInProportionToTheirWeights() {
    int[] counts = new int[5];
    Arrays.stream(new RowPicker(5, new double[] {0, 1, 0, 3, 0}).pick(40_000, 1))
        .forEach(row -> counts[row]++);
    assertThat(counts[1]).isCloseTo(10_000, within(350));
    assertThat(counts[1] + counts[3]).isEqualTo(40_000);
    assertThat(Arrays.stream(new RowPicker(4, null).pick(40_000, 1)).filter(r -> r == 3).count())
        .isCloseTo(10_000, within(350L));
  }

  /** Only the rows that guess at a cut are large, so the guess lies far above the VaR. */
  @Test
  void aTailIsExactThoughItsCutIsBadlyGuessed() {
    double[] losses =
        IntStream.range(0, 6400).mapToDouble(r -> r % 64 == 0 ? 1e4 + r : r).toArray();
    WholeTail tail = WholeTail.of(losses, null, 0.9);

    assertThat(tail.cvar()).isCloseTo(Models.cvar(losses, 0.9), CLOSE);
    assertThat(tail.valueAtRisk()).isEqualTo(Arrays.stream(losses).sorted().toArray()[5759]);
  }

  @Test
  void sparkReadsTheSamePopulation() throws IOException {
    Study study = study(EVENTS, "runs=1");
    assertExact(study, Studies.run(new SparkEngine(TestSpark.session(), null), study, step -> {}));
  }

  @Test
  void aTableInManyPartitionsIsCopiedWhole() {
    HeldRows held =
        TableCopy.of(new MemoryTable(List.of("a", "b", "c"), LOSSES, WEIGHTS, null, 7), 1 << 20);

    double[][] copy = new double[3][ROWS];
    for (int row = 0; row < ROWS; row++) {
      for (int cell = held.starts()[row]; cell < held.starts()[row + 1]; cell++) {
        copy[held.lines()[cell]][row] = held.values()[cell];
      }
    }
    assertThat(copy).isDeepEqualTo(LOSSES);
    assertThat(held.weights()).isEqualTo(WEIGHTS);
  }

  @Test
  void refusesATableThatCannotBeHeldOrDrawnFrom() {
    List<String> line = List.of("a");
    double[][] values = {{1, 2, 3}};
    assertThatThrownBy(() -> TableCopy.of(new MemoryTable(line, values, null), 100))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("the driver's heap");
    assertThatThrownBy(() -> TableCopy.of(new MemoryTable(line, values, new double[3]), 1000))
        .hasMessageContaining("no scenario with a weight above 0");
    long[] shared = {1, 2, 2};
    assertThatThrownBy(() -> TableCopy.of(new MemoryTable(line, values, null, shared, 1), 1000))
        .hasMessageContaining("share periods");
    long[] apart = {0, 1, 2};
    assertThat(TableCopy.of(new MemoryTable(line, values, null, apart, 1), 1000).size())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      truth_rows=1000                   | its optimum on every row
      problem.scenarios={values: losses} | Set model, or problem.scenarios.path
      problem.scenarios.path=absent.csv | absent.csv
      problem.lines.d.max=1             | 'd'
      sizes=[1e9]                       | sizes
      """)
  void refusesABadSetting(String setting, String cause) {
    assertThatThrownBy(() -> run(study(WIDE, setting)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void theViewsOfAWideSparseBookShowOnlySomeLines() {
    Study study =
        Study.read("conf/cat-study.yaml", Models.FILES, List.of("runs=2", "sizes=[1000]"));
    StudyResult result = run(study);

    assertThat(result.lines()).hasSize(400);
    assertThat(Summary.of(result)).contains("Of 400 lines, these 20");
    assertThat(Summary.of(result).lines()).hasSizeLessThan(90);
    assertThat(ResultFiles.of(result, "run").get("report.html")).contains("these 120");
  }
}
