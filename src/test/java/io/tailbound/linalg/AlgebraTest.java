package io.tailbound.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlgebraTest {
  /** The sizes lie on each side of a panel, and of the switches to the tuned and parallel BLAS. */
  @ParameterizedTest
  @ValueSource(ints = {1, 5, 96, 97, 193, 601})
  void solvesWithTheGramMatrixOfAnySize(int size) {
    Random random = new Random(size);
    int depth = size + 50;
    double[] rows = random.doubles((long) depth * size, -1, 1).toArray();
    double[] solution = random.doubles(size).toArray();
    double[] sides = new double[size];
    for (int row = 0; row < depth; row++) {
      int at = row;
      double product =
          IntStream.range(0, size).mapToDouble(k -> rows[k * depth + at] * solution[k]).sum();
      Arrays.setAll(sides, k -> sides[k] + rows[k * depth + at] * product);
    }
    double[] gram = new double[size * size];

    Algebra.addProduct(rows, rows, depth, size, gram, size);
    assertThat(Algebra.factor(gram, size)).isTrue();
    Algebra.solve(gram, size, sides);

    assertThat(sides).containsExactly(solution, within(1e-9));
  }

  @Test
  void refusesAMatrixThatIsNotDefinite() {
    assertThat(Algebra.factor(new double[] {1, 2, 2, 1}, 2)).isFalse();
  }
}
