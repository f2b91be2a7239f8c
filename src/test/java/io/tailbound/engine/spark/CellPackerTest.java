package io.tailbound.engine.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.engine.LongCodes;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CellPackerTest {
  /** If they do not, adding up a partition takes the square of its scenarios. */
  @Test
  void theKeysOfOnePartitionSpreadOverAHashTable() {
    int[] inEachSixteenth = new int[16];
    LongStream.range(5_000_000, 6_600_000)
        .filter(year -> CellPacker.partitionOf(year, 100) == 7)
        .forEach(year -> inEachSixteenth[(int) (LongCodes.mixed(year) >>> 60)]++);

    // Each expects 1,000 keys, with a standard deviation of 31.
    assertThat(Arrays.stream(inEachSixteenth)).allMatch(keys -> Math.abs(keys - 1000) < 150);
  }
}
