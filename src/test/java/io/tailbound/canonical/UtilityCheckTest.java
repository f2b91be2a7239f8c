package io.tailbound.canonical;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.tailbound.input.InputException;
import io.tailbound.problem.ExponentialUtility;
import io.tailbound.problem.PowerUtility;
import io.tailbound.problem.Utility;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class UtilityCheckTest {
  private static final double[] RESULTS = new Random(1).doubles(500, -30, 30).toArray();

  private record Formulas(
      DoubleUnaryOperator value, DoubleUnaryOperator first, DoubleUnaryOperator second)
      implements Utility {
    @Override
    public double loss(double result) {
      return value.applyAsDouble(result);
    }

    @Override
    public double slope(double result) {
      return first.applyAsDouble(result);
    }

    @Override
    public double curvature(double result) {
      return second.applyAsDouble(result);
    }
  }

  static Stream<Utility> rightUtilities() {
    return Stream.of(
        new ExponentialUtility(1e-9),
        new ExponentialUtility(20),
        new PowerUtility(1, 10),
        new PowerUtility(5, 1e9),
        new Formulas(r -> -r, r -> -1, r -> 0),
        // A large constant takes most of the digits from a finite difference.
        new Formulas(r -> 1e12 + r * r, r -> 2 * r, r -> 2),
        new Formulas(r -> r < 0 ? r * r : 0, r -> r < 0 ? 2 * r : 0, r -> r < 0 ? 2 : 0));
  }

  @ParameterizedTest
  @MethodSource("rightUtilities")
  void aRightUtilityPasses(Utility utility) {
    assertThatCode(() -> UtilityCheck.check(utility, RESULTS)).doesNotThrowAnyException();
  }

  static Stream<Arguments> wrongUtilities() {
    return Stream.of(
        arguments(new Formulas(r -> r * r, r -> r, r -> 1), "slope() disagrees"),
        arguments(new Formulas(r -> r * r, r -> 2.001 * r, r -> 2.001), "slope() disagrees"),
        arguments(new Formulas(r -> -r, r -> 1, r -> 0), "slope() disagrees"),
        arguments(new Formulas(r -> -r, r -> r < -25 ? -2 : -1, r -> 0), "slope() disagrees"),
        arguments(new Formulas(r -> -r, r -> Double.NaN, r -> 0), "slope() disagrees"),
        arguments(new Formulas(r -> r * r, r -> 2 * r, r -> 1), "curvature() disagrees"),
        arguments(new Formulas(r -> -r * r, r -> -2 * r, r -> -2), "not convex"),
        arguments(new Formulas(r -> -Math.abs(r), r -> r < 0 ? 1 : -1, r -> 0), "not convex"));
  }

  @ParameterizedTest
  @MethodSource("wrongUtilities")
  void aWrongUtilityIsRefusedWithTheMethodThatDisagrees(Utility utility, String message) {
    assertThatThrownBy(() -> UtilityCheck.check(utility, RESULTS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
