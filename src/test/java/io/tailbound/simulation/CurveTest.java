package io.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class CurveTest {
  @Test
  void aPieceThatNoPolynomialFitsIsAnsweredByTheFunction() {
    Curve curve = new Curve(x -> Math.abs(x - 0.3), 0, 2, 1, 1);
    assertThat(curve.applyAsDouble(0.3)).isZero();
    assertThat(curve.applyAsDouble(1.3)).isCloseTo(1, within(1e-12));
    assertThat(curve.applyAsDouble(-0.2)).isEqualTo(0.5);
  }

  @Test
  void aSmoothFunctionIsCalledOnlyToFitItsPieces() {
    int[] calls = {0};
    Curve curve =
        new Curve(
            x -> {
              calls[0]++;
              return Math.exp(x);
            },
            0,
            1,
            0.25,
            1);
    for (int i = 0; i < 10_000; i++) {
      assertThat(curve.applyAsDouble(i / 1e4)).isCloseTo(Math.exp(i / 1e4), within(1e-11));
    }
    assertThat(calls[0]).isLessThan(100);
  }
}
