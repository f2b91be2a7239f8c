package io.tailbound.study;

import io.tailbound.simulation.Seeds;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** Draws rows with replacement, each with a probability in proportion to its weight. */
final class RowPicker {
  private final int rows;
  private final double @Nullable [] runningWeights;

  /** Null weights are all equal. Otherwise, some weight must be above 0. */
  RowPicker(int rows, double @Nullable [] weights) {
    this.rows = rows;
    runningWeights = weights == null ? null : weights.clone();
    for (int row = 1; runningWeights != null && row < rows; row++) {
      runningWeights[row] += runningWeights[row - 1];
    }
  }

  /** The number of rows that can be drawn. */
  long choices() {
    double[] running = runningWeights;
    return running == null
        ? rows
        : IntStream.range(0, rows).filter(r -> running[r] > (r == 0 ? 0 : running[r - 1])).count();
  }

  int[] pick(int count, long seed) {
    UniformRandomProvider random = Seeds.generator(seed, 0);
    double[] running = runningWeights;
    int[] picks = new int[count];
    Arrays.setAll(
        picks,
        k ->
            running == null
                ? random.nextInt(rows)
                : firstReaching(running, (1 - random.nextDouble()) * running[rows - 1]));
    return picks;
  }

  /** The mark is above 0, so the first row that reaches it has a weight. */
  private static int firstReaching(double[] running, double mark) {
    int low = 0;
    int high = running.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (running[middle] < mark) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
