package io.tailbound.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.tailbound.result.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class SpreadsTest {
  private static List<Spreads.RunFigure> estimates(double stdError, double... values) {
    return Arrays.stream(values)
        .mapToObj(value -> new Spreads.RunFigure(value, Interval.around(value, stdError)))
        .toList();
  }

  private static SizeFigures size(long rows, double sd) {
    Spread spread = Spreads.of(estimates(1, -sd, 0, sd), null, rows);
    return new SizeFigures(rows, 3, 0, spread, List.of(), List.of(), null, null, null);
  }

  @Test
  void sumsUpASmallSample() {
    Spread spread = Spreads.of(estimates(1, 5, 1, 4, 2, 3, 6, 7, 8, 45), 4.0, 100);
    assertThat(spread.mean()).isCloseTo(9, within(1e-12));
    assertThat(spread.sd()).isCloseTo(Math.sqrt(1500.0 / 8), within(1e-12));
    assertThat(spread.coverage()).isEqualTo(3.0 / 9);
    assertThat(spread.box()).isEqualTo(new Spread.Box(1, 3, 5, 7, 8));
    Spread.Histogram histogram = Objects.requireNonNull(spread.histogram());
    assertThat(histogram.counts()).containsExactly(8, 0, 1);
    assertThat(histogram.from()).isEqualTo(-30);
    assertThat(histogram.width()).isCloseTo(440.0 / 3, within(1e-9));
    assertThat(histogram.mean()).isCloseTo(50, within(1e-9));
  }

  @Test
  void coverageCountsOnlyRunsWithAnInterval() {
    Spread spread =
        Spreads.of(
            List.of(new Spreads.RunFigure(1, new Interval(-1, 3)), new Spreads.RunFigure(9, null)),
            0.0,
            100);
    assertThat(spread.intervals()).isEqualTo(1);
    assertThat(spread.coverage()).isEqualTo(1);
  }

  @Test
  void coverageTakesTheIntervalAsItIsGivenThoughItMissesTheValue() {
    List<Spreads.RunFigure> runs = List.of(new Spreads.RunFigure(1, new Interval(2, 5)));
    assertThat(Spreads.of(runs, 4.9, 100).coverage()).isEqualTo(1);
    assertThat(Spreads.of(runs, 1.0, 100).coverage()).isZero();
  }

  @Test
  void aLineOnItsBoundHasNoHistogramAndOneRunHasNoSd() {
    Spread fixed = Spreads.of(estimates(0, 0.1, 0.1, 0.1), 0.1, 100);
    assertThat(fixed.sd()).isZero();
    assertThat(fixed.histogram()).isNull();
    assertThat(Spreads.of(estimates(1, 3), null, 100).sd()).isNull();
  }

  @Test
  void theSlopeSkipsSizesWithNoSpread() {
    SizeFigures failed = new SizeFigures(10, 3, 3, null, List.of(), List.of(), null, null, null);
    Function<SizeFigures, Spread> objective = size -> Objects.requireNonNull(size.objective());
    assertThat(Spreads.slope(List.of(failed, size(100, 8), size(400, 4), size(900, 0)), objective))
        .isCloseTo(-0.5, within(1e-12));
    assertThat(Spreads.slope(List.of(failed, size(100, 8)), objective)).isNull();
  }
}
