package io.tailbound.analysis;

import io.tailbound.input.InputException;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded random problems, on tables several times the sample budget, against a linear program. */
class AgreementTest {
  private static final int ROWS = 3000;
  private static final int SAMPLE_ROWS = 400;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("tailbound.seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void oneLimitAndBounds(long seed) {
    check(RandomProblem.draw(seed, false, ROWS, 8, SAMPLE_ROWS));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void allFeatures(long seed) {
    check(RandomProblem.draw(seed, true, ROWS, 6, SAMPLE_ROWS));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void allFeaturesOnSparseBatches(long seed) {
    check(RandomProblem.draw(1000 + seed, true, ROWS / 3, 6, SAMPLE_ROWS / 3).asSparseLosses());
  }

  /** Returns on capital that barely change with the size of the book. */
  @ParameterizedTest
  @ValueSource(longs = {80, 186, 314, 401})
  void nearlyFlatReturns(long seed) {
    check(RandomProblem.draw(seed, true, ROWS, 6, SAMPLE_ROWS));
  }

  @ParameterizedTest
  @ValueSource(longs = {100, 101, 102, 103, 104, 105, 106, 107, 108, 109})
  void tablesThatFitInMemory(long seed) {
    check(RandomProblem.draw(seed, true, ROWS, 6, 0));
  }

  private static void check(RandomProblem drawn) {
    try {
      new Agreement(drawn).check(drawn.solve());
    } catch (InputException refusal) {
      new Agreement(drawn).check(refusal);
    }
  }
}
