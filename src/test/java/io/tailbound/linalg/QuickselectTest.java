package io.tailbound.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class QuickselectTest {
  @Property(seed = "1")
  void findsWhatSortingFinds(
      @ForAll @Size(min = 1) List<@IntRange(min = -5, max = 5) Integer> numbers,
      @ForAll @IntRange(max = 1000) int position) {
    double[] values = numbers.stream().mapToDouble(number -> number).toArray();
    int rank = position % values.length;
    double expected = Arrays.stream(values).sorted().toArray()[rank];

    assertThat(Quickselect.smallest(values, values.length, rank)).isEqualTo(expected);
  }

  @Property(seed = "1")
  void findsTheLeastValueWithLittleWeightAbove(
      @ForAll @Size(min = 1) List<@IntRange(max = 40) Integer> numbers,
      @ForAll @IntRange(max = 60) int allowed) {
    double[] values = numbers.stream().mapToDouble(number -> number / 4).toArray();
    double[] weights = numbers.stream().mapToDouble(number -> 1 + number % 4).toArray();
    DoubleUnaryOperator above =
        value ->
            IntStream.range(0, values.length)
                .filter(i -> values[i] > value)
                .mapToDouble(i -> weights[i])
                .sum();
    double expected =
        Arrays.stream(values)
            .filter(value -> above.applyAsDouble(value) <= allowed)
            .min()
            .orElseThrow();

    assertThat(Quickselect.withWeightAbove(values, weights, allowed)).isEqualTo(expected);
  }
}
