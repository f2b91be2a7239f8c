package io.tailbound.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.inference.Warnings;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.problem.Utility;
import io.tailbound.result.ObjectiveFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems on which a solver that judges its own work is fooled. */
class ProofTest {
  private static final String LONG_SHORT =
      """
      bounds: {min: none}
      limits: [{alpha: 0.99, max: 1}]
      constraints: [{name: total, sum: all, max: 10}]
      """;

  private static final Problem SHORTFALL =
      Problem.parse(
          "{bounds: {max: 10}, limits: [{alpha: 0.99, max: 200}], solver: {sample_rows: 100}}");

  /** The utility of docs/java.md, whose derivatives are right only if the factor is 2. */
  private record Shortfall(double charge, double factor) implements Utility {
    @Override
    public double loss(double result) {
      return -result + charge * Math.pow(Math.min(result, 0), 2);
    }

    @Override
    public double slope(double result) {
      return -1 + factor * charge * Math.min(result, 0);
    }

    @Override
    public double curvature(double result) {
      return result < 0 ? factor * charge : 0;
    }
  }

  private static double[][] table(String name) throws IOException {
    try (InputStream file = ProofTest.class.getResourceAsStream(name + ".csv")) {
      List<String[]> rows =
          new String(file.readAllBytes(), UTF_8).lines().skip(1).map(r -> r.split(",")).toList();
      double[][] columns = new double[rows.get(0).length][];
      Arrays.setAll(
          columns, line -> rows.stream().mapToDouble(r -> Double.parseDouble(r[line])).toArray());
      return columns;
    }
  }

  private static Result solve(Problem problem, int partitions, double[]... columns) {
    return Analysis.solve(
        problem.resolve(Tables.names(columns.length)),
        new Tables.Data(columns, null).table(partitions),
        Progress.NONE);
  }

  private static void assertOptimum(Result result, double optimum) {
    assertThat(result.status()).as(result.message()).isEqualTo(Status.OPTIMAL);
    ObjectiveFigures objective = result.mix().objective();
    double precision = 3e-8 * Math.abs(optimum);
    assertThat(objective.value()).isCloseTo(optimum, within(precision));
    assertThat(objective.lowerBound()).isCloseTo(optimum, within(precision));
    assertThat(objective.gap())
        .isEqualTo((objective.value() - objective.lowerBound()) / Math.abs(objective.value()));
  }

  /** The optima are those of HiGHS on the whole linear program. */
  @ParameterizedTest
  @CsvSource({
    "runaway, 60, 1, -0.143474991",
    "runaway, 60, 4, -0.143474991",
    "empty-book, 8, 1, -0.0437455225",
    "empty-book, 8, 4, -0.0437455225"
  })
  void aHedgeWithNoBoundsDoesNotRunAway(String name, int sampleRows, int parts, double optimum)
      throws IOException {
    Problem problem = Problem.parse(LONG_SHORT + "solver: {sample_rows: " + sampleRows + "}");

    Result result = solve(problem, parts, table(name));

    assertOptimum(result, optimum);
    assertThat(result.mix().capital()).isCloseTo(1, within(1e-8));
  }

  /**
   * The second line is the negative of the first, so only their difference counts. The optimum
   * holds as much of it as the limit allows, which a sort gives.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void anExactHedgeOnManySortedRowsHasItsClosedForm(int seed) {
    Random random = new Random(seed);
    double[] line = new double[300_000];
    Arrays.setAll(line, row -> 0.01 + 0.03 * random.nextGaussian());
    Arrays.sort(line);
    double cvar = -Arrays.stream(line, 0, line.length / 100).average().orElseThrow();
    double[] hedge = Arrays.stream(line).map(result -> -result).toArray();

    Result result = solve(Problem.parse(LONG_SHORT), 4, line, hedge);

    assertOptimum(result, -Arrays.stream(line).average().orElseThrow() / cvar);
  }

  /** The limit is 1e-7 above the least CVaR, and the optimum is that of HiGHS. */
  @Test
  void aLimitJustAboveTheLeastCvarIsMet() throws IOException {
    Problem problem =
        Problem.parse(
            """
            bounds: {max: 1}
            limits: [{alpha: 0.95, max: 0.02027884091664595}]
            constraints: [{name: total, sum: all, min: 1, max: 1}]
            """);

    assertOptimum(solve(problem, 1, table("least-cvar")), -0.000417017659);
  }

  /** The sum of the two lines never loses, and sometimes gains. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{kind: exponential, risk_aversion: 0.1}",
        "{kind: power, risk_aversion: 3, wealth: 500}",
        "{kind: logarithmic, wealth: 500}"
      })
  void aUtilityThatGainsForEverIsUnbounded(String utility) {
    Problem problem =
        Problem.parse(
            "{limits: [{alpha: 0.75, max: 100}], objective: {kind: max-utility, utility: %s}}"
                .formatted(utility));

    Result result = solve(problem, 1, new double[] {3, -4, -3, -23}, new double[] {-3, 5, 3, 24});

    assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
  }

  @Test
  void aUtilityWithTheWrongSlopeIsRefused() throws IOException {
    double[][] columns = table("wrong-slope");

    assertThatThrownBy(() -> solve(SHORTFALL.withUtility(new Shortfall(0.02, 1)), 1, columns))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("slope() disagrees with its loss()");
  }

  /** The optimum is that of an independent solver, to the eight digits that it gave. */
  @Test
  void theSameUtilityWithTheRightSlopeIsSolved() throws IOException {
    Problem problem = SHORTFALL.withUtility(new Shortfall(0.02, 2));

    assertOptimum(solve(problem, 1, table("wrong-slope")), -2.7723289);
  }

  /** A sample of eight rows leads far astray here, to a mix at which the utility overflows. */
  @Test
  void anOverflowOnTheWayIsNoReasonToRefuse() {
    RandomProblem drawn = HardProblem.draw(13403);

    Result result = drawn.solve();

    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    new Agreement(drawn).checkFeasible(result.mix());
    new Agreement(drawn).checkFigures(result.mix());
  }

  /** The losses are b - 1 and 3 - b, so the least CVaR is 1. */
  @ParameterizedTest
  @ValueSource(strings = {"1e6", "1e12", "1e25", "none"})
  void aHugeBoundActsAsNone(String max) {
    String book = "lines: {line0: {min: 1, max: 1}, line1: {max: " + max + "}}\n";
    double[][] columns = {{1, -3}, {-1, 1}};

    Result least =
        solve(
            Problem.parse(book + "limits: [{alpha: 0.5}]\nobjective: {kind: min-cvar}"),
            1,
            columns);
    Result none = solve(Problem.parse(book + "limits: [{alpha: 0.5, max: 0}]"), 1, columns);

    assertOptimum(least, 1);
    assertThat(none.status()).isEqualTo(Status.INFEASIBLE);
  }

  @ParameterizedTest
  @CsvSource({"1, true", "0.001, false"})
  void aUtilityTooFlatToTellMixesApartGetsAWarning(double aversion, boolean warned) {
    Problem problem =
        Problem.parse(
            """
            bounds: {max: 10}
            limits: [{alpha: 0.5, max: 1}]
            objective: {kind: max-utility, utility: {kind: exponential, risk_aversion: %s}}
            """
                .formatted(aversion));

    Result result = solve(problem, 1, new double[] {20, 30});

    assertThat(result.warnings().contains(Warnings.FLAT_UTILITY)).isEqualTo(warned);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e12, 1e50, 1e300})
  void aLimitFarBeyondTheBoundsChangesNothing(double max) {
    Problem problem = Problem.parse("{bounds: {max: 2}, limits: [{alpha: 0.5, max: " + max + "}]}");

    assertOptimum(solve(problem, 1, new double[] {-4, 6}, new double[] {5, -9}), -2);
  }
}
