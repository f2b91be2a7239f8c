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
  /**
   * The sizes lie on each side of a block of four, and of the switches to the tuned and parallel
   * BLAS.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 4, 5, 7, 320, 321, 385, 601})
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

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 30})
  void aLowRankMatrixAndItsPartsSolveAsTheirDenseFormsDo(int rank) {
    Random random = new Random(rank);
    int size = 100;
    double[] base = random.doubles(size, 1e-4, 1e-3).toArray();
    double[][] rows = new double[rank][];
    Arrays.setAll(rows, row -> random.doubles(size, -10, 10).toArray());
    SymmetricMatrix whole = new DiagonalPlusLowRank(base, rows);

    for (int step : new int[] {1, 2, 5}) {
      int[] kept = IntStream.range(0, size).filter(k -> k % step == 0).toArray();
      double[] solution = random.doubles(kept.length).toArray();
      double[] added = random.doubles(kept.length, 0, 1e-3).toArray();
      double[] side = new double[kept.length];
      for (int a = 0; a < kept.length; a++) {
        side[a] = (base[kept[a]] + added[a]) * solution[a];
        for (double[] row : rows) {
          side[a] += row[kept[a]] * Kernels.dot(Kernels.gather(row, kept), solution);
        }
      }

      whole.part(kept).factor(added).solve(side);

      assertThat(side).containsExactly(solution, within(1e-7));
    }
  }

  @Test
  void refusesAMatrixThatIsNotDefinite() {
    assertThat(Algebra.factor(new double[] {1, 2, 2, 1}, 2)).isFalse();
  }
}
