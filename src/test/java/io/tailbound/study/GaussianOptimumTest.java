package io.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.simulation.GaussianBook;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Models;
import io.tailbound.simulation.Scores;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The values of the paper's two cases come from its closed-form CVaR, solved apart from this code.
 */
class GaussianOptimumTest {
  private static final double[] FREE = {15.114755, 12.576484, 12.609377, 8.700548, 3.957907};
  private static final double FREE_VALUE = -52.959070;
  private static final String LIMIT = "limits: [{name: capital, alpha: 0.99, max: 100}]\n";

  private final Model model = Models.paper("gaussian");

  private Optional<Truth> optimum(String problem) {
    return GaussianOptimum.of(model, Models.problem(model, problem));
  }

  private static double[] exposures(Truth truth) {
    return truth.exposures().stream().mapToDouble(Double::doubleValue).toArray();
  }

  @Test
  void theFreeCaseHasTheClosedForm() {
    Truth truth = optimum(LIMIT).orElseThrow();
    assertThat(truth.method()).contains("(4.1)");
    assertThat(exposures(truth)).containsExactly(FREE, within(1e-6));
    assertThat(truth.value()).isCloseTo(FREE_VALUE, within(1e-6));
    assertThat(truth.sigma()).isCloseTo(161.96, within(0.005));
  }

  @Test
  void theBoundedCaseIsExact() {
    Truth truth =
        GaussianOptimum.of(
                model, Models.paperStudy("gaussian-bounded").problem().resolve(model.lines()))
            .orElseThrow();
    assertThat(exposures(truth))
        .containsExactly(new double[] {10, 9.893554, 15, 8.058878, 6}, within(1e-6));
    assertThat(truth.value()).isCloseTo(-48.952432, within(1e-6));
    assertThat(truth.sigma()).isCloseTo(223.20, within(0.005));
  }

  /** Free mixes scale with the capital C and earn 0.5296 C, so each cost has its best C by hand. */
  @ParameterizedTest
  @CsvSource({
    "0.05, 50, 1, 100, 2.5",
    "0.6, 50, 1, 50, 0",
    "0.6, 0, 1, 0, 0",
    "0.01, 20, 2, 46.479535, 7.011658"
  })
  void aCostOfCapitalScalesTheFreeMix(
      double rate, double above, double exponent, double capital, double cost) {
    String objective = "objective: {cost_of_capital: {rate: %s, above: %s, exponent: %s}}";
    Truth truth = optimum(LIMIT + objective.formatted(rate, above, exponent)).orElseThrow();
    assertThat(exposures(truth))
        .containsExactly(Arrays.stream(FREE).map(x -> x * capital / 100).toArray(), within(2e-6));
    assertThat(truth.value()).isCloseTo(cost + FREE_VALUE * capital / 100, within(2e-6));
  }

  @Test
  void aSlackLimitLeavesEveryLineAtItsMaximum() {
    Truth truth = optimum(LIMIT + "bounds: {max: 2}").orElseThrow();
    assertThat(exposures(truth)).containsOnly(2);
    assertThat(truth.value()).isEqualTo(-10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        LIMIT + "bounds: {min: 50}",
        "limits: [{name: capital, alpha: 0.99, max: -1}]",
        "limits: [{name: capital, alpha: 0.3, max: 100}]",
        LIMIT + "constraints: [{name: volume, sum: all, max: 10}]",
        "limits: [{name: a, alpha: 0.99, max: 100}, {name: b, alpha: 0.9, max: 10}]"
      })
  void claimsNothingWithNoOptimumOrBeyondItsKindOfProblem(String problem) {
    assertThat(optimum(problem)).isEmpty();
  }

  /**
   * The problem is convex, so a mix is optimal if no small step that keeps the limit earns more.
   */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noNearbyMixIsBetterUnderRandomBoundsAndPremiums(boolean aboveMean) {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 40; trial++) {
      StringBuilder text =
          new StringBuilder(
              "limits: [{name: capital, alpha: 0.99, max: 100, above_mean: "
                  + aboveMean
                  + "}]\nlines:\n");
      for (String line : model.lines()) {
        double min = random.nextDouble(-6, 4);
        text.append(
            "  %s: {min: %s, max: %s, premium: %s}\n"
                .formatted(line, min, min + 12 * random.nextInt(3), random.nextDouble(-1.5, 0.5)));
      }
      ResolvedProblem problem = Models.problem(model, text.toString());
      assertLocallyBest(problem, GaussianOptimum.of(model, problem).orElseThrow(), random);
    }
  }

  private void assertLocallyBest(ResolvedProblem problem, Truth truth, SplittableRandom random) {
    GaussianBook book = GaussianBook.of(model, problem);
    Limit limit = problem.limits().get(0);
    assertThat(book.cvar(limit, MatrixUtils.createRealVector(exposures(truth))))
        .isLessThan(100 + 1e-9);
    for (int step = 0; step < 500; step++) {
      RealVector near = MatrixUtils.createRealVector(exposures(truth));
      for (int i = 0; i < 5; i++) {
        Line line = problem.lines().get(i);
        assertThat(near.getEntry(i)).isBetween(line.min(), line.max());
        double moved = near.getEntry(i) + random.nextDouble(-0.01, 0.01);
        near.setEntry(i, Math.max(line.min(), Math.min(line.max(), moved)));
      }
      if (book.cvar(limit, near) <= 100) {
        assertThat(-book.mean().dotProduct(near)).isGreaterThan(truth.value() - 1e-10);
      }
    }
  }

  /**
   * Above the mean, the optimum is 100 / T_Z times the Sharpe ratio, and the variance has one more
   * term.
   */
  @Test
  void sigmaAboveTheMeanIsTheSdOfTheLagrangian() {
    Truth truth =
        optimum("limits: [{name: capital, alpha: 0.99, max: 100, above_mean: true}]").orElseThrow();
    double price = -truth.value() / 100;
    double sd = 100 / Scores.tailMean(0.99);
    SummaryStatistics lagrangian = new SummaryStatistics();
    double zeta = sd * Scores.at(0.99);
    for (int i = 0; i < 200_000; i++) {
      double deviation = sd * Scores.at((i + 0.5) / 200_000);
      lagrangian.addValue(deviation + price * (Math.max(deviation - zeta, 0) / 0.01 - deviation));
    }
    assertThat(truth.sigma()).isCloseTo(lagrangian.getStandardDeviation(), withinPercentage(0.1));
  }
}
