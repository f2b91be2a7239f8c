package io.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelFileTest {
  private static final String THREE_LINES =
      """
      lines:
        a: {law: normal, sd: 1, expected_result: 1}
        b: {law: normal, sd: 1, expected_result: 1}
        c: {law: normal, sd: 1, expected_result: 1}
      """;

  private static void assertRefused(String yaml, String... parts) {
    assertThatThrownBy(() -> Models.parse(yaml))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("model.yaml")
        .hasMessageContainingAll(parts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      law: generalized-pareto, shape: 1 | lines.a.shape | no finite mean
      law: student-t, df: 1             | lines.a.df    | no finite mean
      law: normal, sd: 0                | lines.a.sd    | above 0
      law: normal, sd: .nan             | lines.a.sd    | .nan
      law: normal, sigma: 1             | lines.a       | unknown key
      law: normal                       | sd            | missing
      law: gamma, shape: 2, scale: -1   | lines.a.scale | above 0
      law: gamma, shape: 0              | lines.a.shape | from 1e-6
      law: log-normal, sigma: 1         | lines.a.law   | lognormal
      law: lognormal, mu: 5e6, sigma: 1 | lines.a       | the log of the loss
      law: lognormal, sigma: 100        | lines.a       | too large
      """)
  void refusesABadLaw(String law, String key, String cause) {
    assertRefused("lines: {a: {expected_result: 1, " + law + "}}", key, cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {kind: gaussian, correlation: [[1, .2, 0], [.3, 1, 0], [0, 0, 1]]}       | not symmetric
      {kind: gaussian, correlation: [[1, .9, .9], [.9, 1, -.9], [.9, -.9, 1]]} | not positive definite
      {kind: gaussian, correlation: [[1, 1, 0], [1, 1, 0], [0, 0, 1]]}         | not positive definite
      {kind: gaussian, correlation: -0.5}                                      | not positive definite
      {kind: gaussian, correlation: [[2, 0, 0], [0, 1, 0], [0, 0, 1]]}         | 1 on its diagonal
      {kind: gaussian, correlation: [[1, 0], [0, 1]]}                          | has 2 rows, but the model has 3
      {kind: gaussian, correlation: [[1, 0, 0], [0, 1], [0, 0, 1]]}            | has 2 numbers
      {kind: t, correlation: 0.2}                                              | df
      {kind: t, df: 0.5, correlation: 0.2}                                     | at least 1
      {kind: clayton, theta: 0}                                                | independent
      {kind: clayton, theta: 2, correlation: 0.2}                              | unknown key
      clayton                                                                  | with its parameters
      """)
  void refusesABadCopula(String copula, String cause) {
    assertRefused(THREE_LINES + "copula: " + copula, "copula", cause);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      [a, b] | [1]    | [[1, 0], [0, 1]]   | has 1 numbers, but the model has 2
      [a, A] | [1, 1] | [[1, 0], [0, 1]]   | the same column
      []     | []     | []                 | must name from 1
      [a, b] | [1, 1] | [[1, 0], [0, 0]]   | a variance must be above 0
      [a, b] | [1, 1] | [[1, 3], [3, 4]]   | not positive definite
      [a, b] | [1, 1] | [[1, 0.5], [0, 1]] | not symmetric
      """)
  void refusesABadGaussian(String lines, String mean, String covariance, String cause) {
    assertRefused(
        "gaussian: {lines: %s, mean: %s, covariance: %s}".formatted(lines, mean, covariance),
        "gaussian",
        cause);
  }

  @Test
  void refusesTwoModelsInOneAndALaterFormat() {
    assertRefused(
        THREE_LINES + "gaussian: {lines: [a], mean: [1], covariance: [[1]]}", "is a whole model");
    assertRefused(THREE_LINES + "format_version: 2", "format_version");
    assertThat(Models.parse(THREE_LINES + "format_version: 1").lines())
        .containsExactly("a", "b", "c");
  }

  @Test
  void aCovarianceMayMixWildScales() {
    Model model =
        Models.parse(
            "gaussian: {lines: [NO, 007], mean: [1, 1], covariance: [[1e18, 5], [5, 1e-16]]}");
    assertThat(model.lines()).containsExactly("NO", "007");
    assertThat(((Copula.Gaussian) model.copula()).correlation().between(0, 1))
        .isCloseTo(0.5, within(1e-12));
  }
}
