package io.tailbound.layout;

import static org.assertj.core.api.Assertions.assertThat;

import io.tailbound.table.DenseBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TotalDetectorTest {
  private final Random random = new Random(1);

  @Test
  void findsARoundedTotalsRowAtEitherEnd() {
    for (int lines : new int[] {2, 3, 20}) {
      List<double[]> rows = draw(200, lines, () -> 100 * random.nextGaussian() + 30);
      double[] total = new double[lines];
      Arrays.setAll(total, line -> rows.stream().mapToDouble(row -> row[line]).sum());
      rows.add(lines == 3 ? 0 : rows.size(), total);
      rows.forEach(row -> Arrays.setAll(row, line -> Math.round(100 * row[line]) / 100.0));
      assertThat(TotalDetector.row(parts(rows)))
          .hasValueSatisfying(row -> assertThat(row).isEqualTo(total));
    }
  }

  @Test
  void findsARoundedTotalsColumn() {
    List<double[]> rows = draw(50, 4, () -> 100 * random.nextGaussian());
    for (double[] row : rows) {
      row[1] = row[0] + row[2] + row[3];
      Arrays.setAll(row, line -> Math.rint(row[line]));
    }
    assertThat(TotalDetector.columns(parts(rows))).containsExactly(1);
  }

  @Test
  void takesNoCopyForATotalEvenBesideATinyLine() {
    List<double[]> rows = draw(50, 4, random::nextGaussian);
    for (double[] row : rows) {
      row[0] *= 1e9;
      row[1] = row[0];
      row[2] = 0;
    }
    assertThat(TotalDetector.columns(parts(rows))).isEmpty();
  }

  @Test
  void seesNoTotalsInOrdinaryTables() {
    List<DoubleSupplier> laws =
        List.of(
            random::nextGaussian,
            () -> Math.pow(random.nextDouble(), -1.2),
            () -> random.nextInt(50) == 0 ? 100 : 0);
    for (int table = 0; table < 3000; table++) {
      List<double[]> rows = draw(10 + random.nextInt(300), 1 + table % 4, laws.get(table % 3));
      assertThat(TotalDetector.row(parts(rows))).as("table %s", table).isEmpty();
      assertThat(TotalDetector.columns(parts(rows))).as("table %s", table).isEmpty();
    }
  }

  @Test
  void findsAColumnThatCountsTheRows() {
    List<double[]> rows = draw(30, 2, random::nextGaussian);
    IntStream.range(0, rows.size()).forEach(row -> rows.get(row)[0] = 2001 + row);
    assertThat(TotalDetector.counters(parts(rows))).containsExactly(0);
  }

  private static List<double[]> draw(int rows, int lines, DoubleSupplier law) {
    return new ArrayList<>(
        IntStream.range(0, rows)
            .mapToObj(row -> DoubleStream.generate(law).limit(lines).toArray())
            .toList());
  }

  private static List<ColumnSums> parts(List<double[]> rows) {
    int half = rows.size() / 2;
    return List.of(part(rows.subList(0, half)), part(rows.subList(half, rows.size())));
  }

  private static ColumnSums part(List<double[]> rows) {
    int lines = rows.get(0).length;
    DenseBatch batch = new DenseBatch(lines, false, false);
    for (int row = 0; row < rows.size(); row++) {
      for (int line = 0; line < lines; line++) {
        batch.columns()[line][row] = rows.get(row)[line];
      }
    }
    batch.setSize(rows.size());
    ColumnSums sums = new ColumnSums(lines, true);
    sums.add(batch);
    return sums;
  }
}
