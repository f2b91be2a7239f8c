package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.input.InputException;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnalysisTest {
  private static final String LIMIT = "limits: [{name: capital, alpha: 0.95, max: 10}]\n";
  private static final Tables.Data HEAVY = Tables.draw(Tables.Kind.HEAVY, 6000, 5, new Random(3));

  /** With a sample budget far below the table's size. */
  private static ResolvedProblem problem(String text, int maxScans, Duration timeLimit) {
    return Variants.withSolver(
        Problem.parse(text).resolve(Tables.names(HEAVY.lines())),
        new SolverSettings(1e-8, maxScans, timeLimit, 1, 200));
  }

  private static ResolvedProblem problem(String text) {
    return problem(text, 50, null);
  }

  private static Result solve(ResolvedProblem problem) {
    return Analysis.solve(problem, HEAVY.table(3), Progress.NONE);
  }

  private static Result solve(String text, double[]... columns) {
    ResolvedProblem problem = Problem.parse(text).resolve(Tables.names(columns.length));
    return Analysis.solve(problem, new Tables.Data(columns, null).table(1), Progress.NONE);
  }

  private static RandomProblem onHeavy(ResolvedProblem problem) {
    return new RandomProblem(problem, HEAVY, new double[] {1, 1, 1, 1, 1}, 1, 3, "heavy", false);
  }

  @Test
  void theBoundaryScenarioCountsInPart() {
    // The tail of 0.3 holds the loss of 6 and half the loss of 3, so the CVaR is 5.
    Result result = solve("limits: [{alpha: 0.7, max: 10}]", new double[] {-6, -3, 4, 5, 10});

    assertThat(result.mix().lines().get(0).exposure()).isCloseTo(2, within(1e-10));
    assertThat(result.mix().limits().get(0).valueAtRisk()).isCloseTo(6, within(1e-9));
    assertThat(result.mix().limits().get(0).multiplier()).isCloseTo(2.0 / 5, within(1e-10));
  }

  @Test
  void theEntryPremiumIsWhereALineComesIn() {
    // With a premium p, the second line earns p on a capital of 10 - p. The first earns 1 on 4.
    Result result =
        solve("limits: [{alpha: 0.5, max: 8}]", new double[] {-4, 6}, new double[] {-10, 10});

    assertThat(result.mix().lines().get(1).entryPremium()).isCloseTo(2, within(1e-9));
  }

  @Test
  void theSameInputGivesTheSameBits() {
    assertThat(solve(problem(LIMIT)).mix()).isEqualTo(solve(problem(LIMIT)).mix());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 64, 3000})
  void partitionsAndRowOrderDoNotChangeTheOptimum(int partitions) {
    Result other = Analysis.solve(problem(LIMIT), HEAVY.sorted().table(partitions), Progress.NONE);

    assertThat(Definitions.exposures(other.mix()))
        .containsExactly(Definitions.exposures(solve(problem(LIMIT)).mix()), within(1e-8));
  }

  /**
   * Another order of the rows changes only the rounding, and so which tied scenario is the worse.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void roundingDoesNotChangeAnExposuresErrorBar(int seed) {
    Tables.Data data = Tables.draw(Tables.Kind.GAUSSIAN, 2000, 4, new Random(seed));

    assertThat(errorBars(data.sorted())).containsExactly(errorBars(data), within(1e-7));
  }

  private static double[] errorBars(Tables.Data data) {
    return solve(LIMIT + "bounds: {min: none}", data.columns()).mix().lines().stream()
        .mapToDouble(line -> line.stdError() / line.exposure())
        .toArray();
  }

  @Test
  void aRunOutOfScansGivesAFeasibleMixAndNoProof() {
    ResolvedProblem problem =
        Variants.withSolver(problem(LIMIT), new SolverSettings(1e-8, 1, null, 1, 600));
    double least = new LinearProgram(onHeavy(problem)).minimum(problem, 0);

    Result result = solve(problem);

    assertThat(result.status()).isEqualTo(Status.STOPPED);
    assertThat(result.message()).contains("solver.max_scans");
    assertThat(result.scans()).isOne();
    new Agreement(onHeavy(problem)).checkFeasible(result.mix());
    new Agreement(onHeavy(problem)).checkFigures(result.mix());
    assertThat(least)
        .isBetween(result.mix().objective().lowerBound(), result.mix().objective().value());
    assertThat(result.mix().limits().get(0).multiplier()).isNull();
  }

  /** The sample is of a size with which one scan proves the middle point, but not the last. */
  @Test
  void aFrontierWarnsOfAStoppedPointsUnknownOptimism() {
    ResolvedProblem problem =
        Variants.withSolver(
            problem(LIMIT + "bounds: {max: 50}"), new SolverSettings(1e-8, 1, null, 1, 800));

    Frontier frontier =
        FrontierAnalysis.trace(problem, HEAVY.table(3), 10.0, 1000.0, 3, Progress.NONE);

    assertThat(frontier.points())
        .extracting(Frontier.Point::status)
        .containsExactly(Status.OPTIMAL, Status.OPTIMAL, Status.STOPPED);
    assertThat(frontier.warnings())
        .anyMatch(warning -> warning.startsWith("At some points: The mix will look better"));
  }

  @Test
  void aRunWithNoMixYetSaysSo() {
    Result result = solve(problem(LIMIT, 1, null));

    assertThat(result.status()).isEqualTo(Status.STOPPED);
    assertThat(result.mix()).isNull();
    assertThat(result.message()).contains("No feasible mix was found");
  }

  @Test
  void aRunOutOfTimeSaysSo() {
    Result result = solve(problem(LIMIT, 50, Duration.ZERO));

    assertThat(result.status()).isEqualTo(Status.STOPPED);
    assertThat(result.message()).contains("solver.time_limit");
  }

  @Test
  void eachPointOfAFrontierIsAnOptimum() {
    ResolvedProblem problem = problem(LIMIT + "bounds: {min: 0.05, max: 1}");

    Frontier frontier =
        FrontierAnalysis.trace(problem, HEAVY.table(3), null, null, 6, Progress.NONE);

    assertThat(frontier.points()).hasSize(6);
    LinearProgram program = new LinearProgram(onHeavy(problem));
    for (Frontier.Point point : frontier.points()) {
      double least = program.minimum(Variants.withSides(problem, "capital", 0, point.max()), 0);
      assertThat(point.mix().objective().value()).isCloseTo(least, withinPercentage(1e-5));
    }
    double unlimited = program.minimum(Variants.only(problem, List.of("bounds")), 0);
    assertThat(frontier.points().get(5).mix().objective().value())
        .isCloseTo(unlimited, withinPercentage(1e-5));
  }

  @Test
  void evaluateMeasuresAMixAndMarksWhatItBreaks() {
    ResolvedProblem problem = problem(LIMIT + "constraints: [{name: volume, sum: all, max: 100}]");

    Result result =
        Analysis.evaluate(problem, HEAVY.table(3), new double[] {1, 2, 0, 4, 5}, Progress.NONE);

    new Agreement(onHeavy(problem)).checkFigures(result.mix());
    assertThat(result.message()).isEqualTo("The mix breaks 'capital'.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{kind: max-rorac} | 0 | no positive capital",
        "{kind: max-utility, utility: {kind: power, risk_aversion: 1, wealth: 1}} | 1 | loses all",
        "{kind: max-utility, utility: {kind: exponential, risk_aversion: 10}} | 1000 | overflows"
      })
  void evaluateSaysWhyAnObjectiveIsUndefined(String objective, double exposure, String cause) {
    double[] mix = {exposure, 0, 0, 0, 0};

    Result result =
        Analysis.evaluate(
            problem(LIMIT + "objective: " + objective), HEAVY.table(3), mix, Progress.NONE);

    assertThat(result.mix().objective().value()).isNull();
    assertThat(result.warnings()).anyMatch(warning -> warning.contains(cause));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{kind: max-rorac, cost_of_capital: {rate: 5}} | no allowed mix earns more than its costs",
        "{kind: max-utility, utility: {kind: power, risk_aversion: 2, wealth: 1}} | allowed by 'bounds' keeps wealth positive",
        "{kind: max-utility, utility: {kind: exponential, risk_aversion: 1000}} | overflows"
      })
  void anUndefinedObjectiveIsRefused(String objective, String cause) {
    ResolvedProblem problem =
        problem("limits: [{alpha: 0.95}]\nbounds: {min: 1, max: 2}\nobjective: " + objective);

    assertThatThrownBy(() -> solve(problem))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anUnboundedProblemNamesItsLinesAndSuspectsLosses() {
    Result result =
        solve(LIMIT + "lines: {line0: {max: 1}}", new double[] {1, 2, 3}, new double[] {0, 5, 1});

    assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
    assertThat(result.conflict()).containsExactly("line1");
    assertThat(result.message()).contains("values: losses");
  }

  @Test
  void anUnboundedShortPositionNeedsAMin() {
    Result result = solve(LIMIT + "bounds: {min: none, max: 1}", new double[] {-1, -2, -3});

    assertThat(result.message()).contains("Give it a min");
  }

  @Test
  void aUtilityThatOnlyFlattensOutIsUnbounded() {
    double[] gains = new double[100];
    gains[0] = 100;

    Result result =
        solve(
            LIMIT
                + "objective: {kind: max-utility, utility: {kind: exponential, risk_aversion: 0.01}}",
            gains);

    assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void scenariosThatTieOnATinyExposureComeApartOnALargeOne() {
    Random random = new Random(1);
    double[] rare =
        IntStream.range(0, 20_000)
            .mapToDouble(row -> random.nextInt(250) == 0 ? -100 : 1)
            .toArray();
    double[] noisy =
        DoubleStream.generate(() -> random.nextGaussian(0.5, 10))
            .limit(rare.length)
            .sorted()
            .toArray();
    Tables.Data data = new Tables.Data(new double[][] {rare, noisy}, null);
    String text =
        "{lines: {line0: {min: 1, max: 1}, line1: {min: 1e-12, max: 1}}, limits: [{alpha: 0.99, max: 50}]}";
    ResolvedProblem problem =
        Variants.withSolver(
            Problem.parse(text).resolve(Tables.names(2)),
            new SolverSettings(1e-8, 50, null, 1, 200));
    RandomProblem drawn =
        new RandomProblem(problem, data, new double[] {1, 1}, 1, 1, "near ties", false);

    new Agreement(drawn).check(drawn.solve());
  }

  @Test
  void aUtilitysEntryPremiumIsTheLinesMeanLossUnderItsMarginalUtility() {
    ResolvedProblem problem =
        problem(
            "limits: [{alpha: 0.95}]\nlines: {line0: {premium: -1}}\n"
                + "objective: {kind: max-utility, utility: {kind: exponential, risk_aversion: 0.05}}");

    Mix mix = solve(problem).mix();

    double[] results = new Definitions(problem, HEAVY).results(Definitions.exposures(mix));
    double[] marginal = Arrays.stream(results).map(result -> Math.exp(-0.05 * result)).toArray();
    double loss = 1 - Kernels.dot(marginal, HEAVY.columns()[0]) / Arrays.stream(marginal).sum();
    assertThat(mix.lines().get(0).entryPremium()).isCloseTo(loss, withinPercentage(0.01));
  }

  @Test
  void confidenceFallsBackOnASaferMix() {
    double[] steady = IntStream.range(0, 10_000).mapToDouble(row -> row < 200 ? -95 : 5).toArray();
    double[] wild = IntStream.range(0, 10_000).mapToDouble(row -> row == 0 ? -1000 : 1).toArray();

    Result result =
        solve(
            "{lines: {line0: {min: 1, max: 1}}, limits: [{alpha: 0.99, max: 100, confidence: 0.95}]}",
            steady,
            wild);

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.mix().capital()).isBetween(95.0, 97.0);
  }

  @Test
  void aReliefUnderConfidenceIsEnough() {
    double[] line = Tables.draw(Tables.Kind.GAUSSIAN, 2000, 1, new Random(1)).columns()[0];
    String text = "{bounds: {min: 1, max: 1}, limits: [{alpha: 0.95, max: %s, confidence: 0.95}]}";
    double cvar = solve(text.formatted(1000), line).mix().capital();

    double needed = solve(text.formatted(1.001 * cvar), line).reliefs().get(0).needed();

    assertThat(solve(text.formatted(needed), line).status()).isEqualTo(Status.OPTIMAL);
  }

  @Test
  void aTableThatChangesBetweenScansIsRefused() {
    Tables.Data data = Tables.draw(Tables.Kind.HEAVY, 6000, 5, new Random(3));
    Progress meddler =
        new Progress() {
          @Override
          public void scanStarted(int scan) {
            data.columns()[2][17] += 0.01;
          }
        };

    assertThatThrownBy(() -> Analysis.solve(problem(LIMIT), data.table(3), meddler))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("changed between scans", "line2");
  }

  @Test
  void manyLinesMeetTheirOptimalityConditions() {
    int lines = 150;
    Tables.Data data = Tables.draw(Tables.Kind.GAUSSIAN, 4000, lines, new Random(1));
    ResolvedProblem problem =
        Problem.parse("{bounds: {max: 1}, limits: [{alpha: 0.8, max: 40}]}")
            .resolve(Tables.names(lines));

    Mix mix = Analysis.solve(problem, data.table(2), Progress.NONE).mix();

    Definitions definitions = new Definitions(problem, data);
    double[] best = Definitions.exposures(mix);
    assertThat(definitions.capital(best)).isCloseTo(40, within(4e-7));
    double price = mix.limits().get(0).multiplier();
    for (int line = 0; line < lines; line++) {
      double[] moved = best.clone();
      moved[line] += best[line] < 0.5 ? 1e-3 : -1e-3;
      assertThat(definitions.value(moved) + price * (definitions.capital(moved) - 40))
          .isGreaterThan(definitions.value(best) - 1e-8);
    }
  }
}
