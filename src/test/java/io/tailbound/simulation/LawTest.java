package io.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LawTest {
  static Stream<Law> laws() {
    return Stream.of(
        new Law.Lognormal(0, 1.7),
        new Law.Lognormal(15, 0.001),
        new Law.Lognormal(-3, 4),
        new Law.GeneralizedPareto(0.45, 1),
        new Law.GeneralizedPareto(0.99, 1e9),
        new Law.GeneralizedPareto(0, 2),
        new Law.GeneralizedPareto(-3, 2),
        new Law.StudentT(1.05, 1),
        new Law.StudentT(4, 1e-6),
        new Law.StudentT(1e6, 1),
        new Law.Gamma(1e-4, 1),
        new Law.Gamma(0.3, 5),
        new Law.Gamma(1e4, 1));
  }

  @ParameterizedTest
  @MethodSource("laws")
  void theFastQuantileKeepsItsDigitsIntoTheFarTails(Law law) {
    DoubleUnaryOperator fast = law.fastDeviation();
    double spread = law.deviation(1) - law.deviation(-1);
    for (double score = -Scores.LIMIT; score <= Scores.LIMIT; score += 0.0937) {
      double exact = law.deviation(score);
      assertThat(fast.applyAsDouble(score))
          .as("at %s", score)
          .isCloseTo(exact, within(1e-9 * (Math.abs(exact) + spread)));
    }
  }

  @Test
  void farQuantilesMatchTheirClosedForms() {
    double tail = 1e-15;
    double score = -Scores.at(tail);
    double t2 = (1 - 2 * tail) / Math.sqrt(2 * tail * (1 - tail));
    assertThat(new Law.StudentT(2, 1).fastDeviation().applyAsDouble(score))
        .isCloseTo(t2, withinPercentage(1e-7));
    assertThat(new Law.StudentT(2, 1).fastDeviation().applyAsDouble(-score))
        .isCloseTo(-t2, withinPercentage(1e-7));
    assertThat(new Law.Gamma(1, 3).fastDeviation().applyAsDouble(score))
        .isCloseTo(-3 * Math.log(tail) - 3, withinPercentage(1e-7));
    assertThat(new Law.GeneralizedPareto(0.5, 1).fastDeviation().applyAsDouble(score))
        .isCloseTo(2 * (1 / Math.sqrt(tail) - 1) - 2, withinPercentage(1e-7));
  }

  /** The sd, VaR and CVaR of the paper's Table 1, with its three misprinted CVaRs put right. */
  @ParameterizedTest
  @CsvSource({
    "0, 5.750, 12.611, 27.054",
    "1, 1.886, 6.316, 10.532",
    "2, 17.486, 46.943, 107.398",
    "3, 4.894, 17.251, 32.142",
    "4, 6, 12.958, 14.991"
  })
  void theFiveLawsGiveTableOne(int line, double sd, double valueAtRisk, double cvar) {
    LineProfile profile = Models.paper("five-laws-independent").laws().get(line).profile(0.99);
    assertThat(profile.sd()).isCloseTo(sd, within(6e-4));
    assertThat(profile.valueAtRisk()).isCloseTo(valueAtRisk, within(6e-4));
    assertThat(profile.cvar()).isCloseTo(cvar, within(6e-4));
  }

  static Stream<Law> lightLaws() {
    return Stream.of(
        new Law.Normal(2, 6),
        new Law.Lognormal(1, 0.5),
        new Law.GeneralizedPareto(0.1, 2),
        new Law.GeneralizedPareto(0, 2),
        new Law.GeneralizedPareto(-0.4, 2),
        new Law.StudentT(7, 3),
        new Law.Gamma(0.6, 2));
  }

  @ParameterizedTest
  @MethodSource("lightLaws")
  void theClosedFormsAreIntegralsOfTheQuantile(Law law) {
    DoubleUnaryOperator deviation = law.fastDeviation();
    double tolerance = 1e-6 * law.sd();
    assertThat(integral(deviation, -Scores.LIMIT)).isCloseTo(0, within(tolerance));
    assertThat(Math.sqrt(integral(deviation.andThen(y -> y * y), -Scores.LIMIT)))
        .isCloseTo(law.sd(), within(tolerance));
    assertThat(integral(deviation, Scores.at(0.99)) / 0.01)
        .isCloseTo(law.tailDeviation(0.99), within(tolerance));
  }

  @Test
  void anInfiniteVarianceHasNoSd() {
    assertThat(new ModelLine("a", new Law.GeneralizedPareto(0.5, 1), 1).profile(0.99).sd())
        .isNull();
    assertThat(new ModelLine("a", new Law.StudentT(2, 1), 1).profile(0.99).sd()).isNull();
  }

  /** The midpoint rule against the normal density. */
  private static double integral(DoubleUnaryOperator function, double from) {
    int steps = 40_000;
    double width = (Scores.LIMIT - from) / steps;
    return IntStream.range(0, steps)
        .mapToDouble(i -> from + (i + 0.5) * width)
        .map(score -> function.applyAsDouble(score) * Scores.density(score) * width)
        .sum();
  }
}
