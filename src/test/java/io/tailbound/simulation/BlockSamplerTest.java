package io.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Shares of seeded draws are held to closed forms, within four standard errors. */
class BlockSamplerTest {
  private static final int ROWS = 200_000;

  /** Two lines whose losses are their scores. */
  private static double[][] scores(String copula) {
    Model model =
        Models.parse(
            """
            lines:
              a: {law: normal, sd: 1, expected_result: 0}
              b: {law: normal, sd: 1, expected_result: 0}
            copula: %s
            """
                .formatted(copula));
    return Arrays.stream(Models.draw(model, ROWS, 7))
        .map(x -> Arrays.stream(x).map(v -> -v).toArray())
        .toArray(double[][]::new);
  }

  private static void assertShare(IntPredicate event, double probability) {
    double share = IntStream.range(0, ROWS).filter(event).count() / (double) ROWS;
    assertThat(share)
        .isCloseTo(probability, within(4 * Math.sqrt(probability * (1 - probability) / ROWS)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "independent",
        "{kind: gaussian, correlation: -0.7}",
        "{kind: t, df: 1, correlation: 0.5}",
        "{kind: t, df: 30, correlation: 0.5}",
        "{kind: clayton, theta: 1e-6}",
        "{kind: clayton, theta: 2}",
        "{kind: clayton, theta: 1000}"
      })
  void aCopulaLeavesEachLinesLawAlone(String copula) {
    for (double[] line : scores(copula)) {
      for (double level : new double[] {0.001, 0.05, 0.5, 0.9, 0.999}) {
        double score = Scores.at(level);
        assertShare(row -> line[row] <= score, level);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"0.05, 0.05", "0.3, 0.6", "0.95, 0.95"})
  void claytonJoinsTheSmallLosses(double u, double v) {
    double[][] z = scores("{kind: clayton, theta: 2}");
    double a = Scores.at(u);
    double b = Scores.at(v);
    assertShare(
        row -> z[0][row] <= a && z[1][row] <= b, 1 / Math.sqrt(1 / (u * u) + 1 / (v * v) - 1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{kind: gaussian, correlation: 0.5}", "{kind: t, df: 3, correlation: 0.5}"})
  void anEllipticalCopulaHasSheppardsQuadrant(String copula) {
    double[][] z = scores(copula);
    assertShare(row -> z[0][row] > 0 && z[1][row] > 0, 0.25 + Math.asin(0.5) / (2 * Math.PI));
  }

  /** With 2 degrees of freedom and no correlation, P(T1^2 + T2^2 > r) = 2 / (2 + r). */
  @Test
  void theTCopulaSharesOneScaleBetweenLines() {
    Model model =
        Models.parse(
            """
            lines:
              a: {law: student-t, df: 2, expected_result: 0}
              b: {law: student-t, df: 2, expected_result: 0}
            copula: {kind: t, df: 2, correlation: 0}
            """);
    double[][] t = Models.draw(model, ROWS, 8);
    for (double square : new double[] {0.5, 10, 200}) {
      assertShare(row -> t[0][row] * t[0][row] + t[1][row] * t[1][row] > square, 2 / (2 + square));
    }
  }

  @Test
  void eachLawsLossPassesItsValueAtRiskAsOftenAsItShould() {
    Model model = Model.read("conf/model.yaml", Models.FILES);
    double[][] results = Models.draw(model, ROWS, 9);
    for (int line = 0; line < results.length; line++) {
      double[] result = results[line];
      LineProfile profile = model.laws().get(line).profile(0.99);
      assertShare(row -> -result[row] > profile.valueAtRisk(), 0.01);
      assertThat(StatUtils.mean(result))
          .isCloseTo(
              profile.expectedResult(),
              within(4 * model.laws().get(line).law().sd() / Math.sqrt(ROWS)));
    }
  }

  @Test
  void aGaussianModelHasItsMeanAndCovariance() {
    double[] mean = {1, -2, 0.5};
    double[][] covariance = {{4, -3, 1}, {-3, 9, 0}, {1, 0, 1}};
    Model model =
        Models.parse(
            "gaussian: {lines: [a, b, c], mean: %s, covariance: %s}"
                .formatted(Arrays.toString(mean), Arrays.deepToString(covariance)));
    double[][] x = Models.draw(model, ROWS, 10);
    for (int i = 0; i < 3; i++) {
      assertThat(StatUtils.mean(x[i]))
          .isCloseTo(mean[i], within(4 * Math.sqrt(covariance[i][i] / ROWS)));
      for (int j = 0; j <= i; j++) {
        double error = Math.sqrt(2 * covariance[i][i] * covariance[j][j] / ROWS);
        assertThat(new Covariance().covariance(x[i], x[j]))
            .isCloseTo(covariance[i][j], within(4 * error));
      }
    }
  }

  @Test
  void aLongerTableStartsWithAShorterOneAndNeighbouringSeedsShareNothing() {
    Model model = Models.paper("five-laws-clayton");
    double[] longer = Models.draw(model, 5000, 1)[4];
    assertThat(Models.draw(model, 1500, 1)[4]).isEqualTo(Arrays.copyOf(longer, 1500));
    assertThat(
            DoubleStream.concat(
                    Arrays.stream(longer), Arrays.stream(Models.draw(model, 5000, 2)[4]))
                .distinct()
                .count())
        .isEqualTo(10_000);
  }
}
