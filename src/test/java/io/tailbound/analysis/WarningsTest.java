package io.tailbound.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.analysis.Replicates.Design;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.table.MemoryTable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Where the theory fails, a warning says so and the error bar is null. */
class WarningsTest {
  private static final String LIMITED = "limits: [{name: capital, alpha: 0.99, max: 100}]\n";

  /** Independent lines, each the function of a uniform. */
  private static double[][] draw(int lines, int rows, DoubleUnaryOperator result) {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.range(0, lines)
        .mapToObj(line -> random.doubles(rows).map(result).toArray())
        .toArray(double[][]::new);
  }

  private static Result solve(String yaml, double[]... columns) {
    return Replicates.solve(yaml, new MemoryTable(Tables.names(columns.length), columns, null));
  }

  private static void assertWarns(Result result, String words) {
    assertThat(result.status()).isEqualTo(Status.OPTIMAL);
    assertThat(result.warnings()).singleElement().asString().contains(words);
    assertThat(result.mix().lines()).allMatch(line -> line.stdError() == null);
  }

  @Test
  void aThinTailLosesTheExposuresErrorsAndThenAll() {
    assertThat(Replicates.solve(LIMITED, Design.PLAIN.draw(4000, 1)).warnings()).isEmpty();

    Result thin = Replicates.solve(LIMITED, Design.PLAIN.draw(2000, 1));
    assertWarns(thin, "rests on about 20 to fit 4 lines");
    assertThat(thin.mix().objective().stdError()).isPositive();

    Result bare = Replicates.solve(LIMITED, Design.PLAIN.draw(500, 1));
    assertWarns(bare, "It has no error bar");
    assertThat(bare.mix().objective().stdError()).isNull();
    assertThat(bare.mix().objective().scenariosForOnePercent()).isNull();
    assertThat(bare.mix().limits().get(0).stdError()).isNull();
  }

  @Test
  void importanceSamplingFillsATail() {
    Result result = Replicates.solve(LIMITED, Design.WEIGHTED.draw(2000, 1));

    assertThat(result.warnings()).isEmpty();
    assertThat(result.mix().lines()).allMatch(line -> line.stdError() > 0);
  }

  @Test
  void copiesOfAPeriodAddNothing() {
    double[][] once = draw(2, 2000, u -> 1 + 5 * Replicates.NORMAL.inverseCumulativeProbability(u));
    double[][] copies =
        Arrays.stream(once)
            .map(
                column -> IntStream.range(0, 20_000).mapToDouble(row -> column[row / 10]).toArray())
            .toArray(double[][]::new);
    long[] periods = IntStream.range(0, 20_000).mapToLong(row -> row / 10).toArray();
    Result grouped =
        Replicates.solve(LIMITED, new MemoryTable(Tables.names(2), copies, null, periods, 2));

    assertThat(grouped.warnings()).anyMatch(warning -> warning.contains("Simulate more periods"));
    assertThat(grouped.mix().objective().stdError())
        .isCloseTo(solve(LIMITED, once).mix().objective().stdError(), withinPercentage(3));
  }

  @Test
  void anInfiniteVarianceHasNoErrorBar() {
    // Pareto losses with tail indices of 1.4 and 4, and means of 3.5 and 1.33.
    Result infinite = solve(LIMITED, draw(2, 20_000, u -> 5 - Math.pow(1 - u, -1 / 1.4)));
    assertWarns(infinite, "variance looks infinite");
    assertThat(infinite.mix().objective().interval()).isNull();
    assertThat(infinite.mix().limits().get(0).interval()).isNull();

    assertThat(solve(LIMITED, draw(2, 20_000, u -> 1.5 - Math.pow(1 - u, -1 / 4.0))).warnings())
        .isEmpty();
  }

  @Test
  void aLargeLayerIsNoInfiniteVariance() {
    // One year in 500 exhausts a layer that is far larger than the usual losses.
    Result result =
        solve(LIMITED, draw(1, 10_000, u -> 0.5 - (u < 0.002 ? 30 : u < 0.03 ? 0.02 / u : 0)));

    assertThat(result.warnings()).noneMatch(warning -> warning.contains("looks infinite"));
    assertThat(result.mix().objective().interval()).isNotNull();
  }

  @Test
  void aHeavyLineIsNamedThoughTheBookIsLight() {
    double[][] columns = draw(3, 20_000, Replicates.NORMAL::inverseCumulativeProbability);
    Arrays.setAll(columns[0], row -> 1 + 4 * columns[0][row]);
    Arrays.setAll(columns[1], row -> 1 + 4 * columns[1][row]);
    Arrays.setAll(columns[2], row -> 4.8 - Math.exp(1.7 * columns[2][row]));

    assertThat(solve(LIMITED, columns).warnings())
        .singleElement()
        .asString()
        .startsWith("The error bar of line 'line2' is too narrow");
  }

  @Test
  void aConfidenceIsNotAssuredWithoutAnErrorBar() {
    String yaml = "limits: [{name: capital, alpha: 0.99, max: 100, confidence: 0.95}]";

    assertThat(Replicates.solve(yaml, Design.PLAIN.draw(500, 1)).warnings())
        .anyMatch(warning -> warning.contains("is not assured"));
  }

  @Test
  void aGivenMixMayHoldTooNarrowlyForItsConfidence() {
    String yaml = "limits: [{name: capital, alpha: 0.99, max: 100, confidence: 0.95}]";
    MemoryTable table = Design.PLAIN.draw(20_000, 1);
    for (String solved : new String[] {LIMITED, yaml}) {
      double[] exposures =
          Replicates.solve(solved, table).mix().lines().stream()
              .mapToDouble(LineFigures::exposure)
              .toArray();
      Result result =
          Analysis.evaluate(Replicates.problem(yaml, 4), table, exposures, Progress.NONE);

      assertThat(String.join("", result.warnings()).contains("too narrowly"))
          .isEqualTo(solved.equals(LIMITED));
    }
  }

  @Test
  void aSlackLimitLeavesTheErrorOfAMean() {
    Result result =
        Replicates.solve(
            LIMITED + "bounds: {max: 1}\nconstraints: [{name: sum, sum: all, max: 1.5}]",
            Design.PLAIN.draw(10_000, 1));

    assertWarns(result, "'capital' is not active");
    // All of the last line and half of the second.
    assertThat(result.mix().objective().stdError())
        .isCloseTo(Math.hypot(6, 2) / 100, withinPercentage(3));
  }

  @Test
  void aLineThatAConstraintFixesHasNoErrorBar() {
    Result result =
        Replicates.solve(
            LIMITED + "constraints: [{name: cap, sum: [line0], max: 2}]",
            Design.PLAIN.draw(10_000, 1));

    assertThat(result.warnings()).isEmpty();
    assertThat(result.mix().lines())
        .extracting(line -> line.stdError() == null)
        .containsExactly(true, false, false, false);
  }

  @Test
  void tiesAtTheVarAreNamed() {
    assertWarns(solve(LIMITED, draw(3, 10_000, u -> u < 0.05 ? -10 : 1)), "tie at the VaR");
  }

  @Test
  void twinLinesHaveNoUniqueOptimum() {
    double[][] columns =
        draw(2, 10_000, u -> 1 + 5 * Replicates.NORMAL.inverseCumulativeProbability(u));
    Result result = solve(LIMITED, columns[0], columns[0], columns[1]);

    assertWarns(result, "may not be unique");
    assertThat(result.mix().objective().stdError()).isPositive();
  }

  @Test
  void theScenariosNeededAlwaysFillTheTail() {
    Result result =
        solve(
            "limits: [{name: capital, alpha: 0.99}]\nobjective: {kind: min-cvar}\nbounds: {min: 1, max: 1}",
            draw(2, 10_000, u -> 1000 + u));

    assertThat(result.mix().objective().scenariosForOnePercent()).isEqualTo(1000);
  }
}
