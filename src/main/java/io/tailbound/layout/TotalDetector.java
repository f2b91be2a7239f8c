package io.tailbound.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Finds a row or a column that is the sum of the others, to within a spreadsheet's rounding. */
final class TotalDetector {
  /** Fewer rows than this can add up by chance. */
  private static final int FEWEST_ROWS = 5;

  /** With fewer rows than this, a column can rise by 1, or match a total, by chance. */
  private static final int FEWEST_COUNTED = 20;

  /**
   * How far a column of totals may be from the others' sum, relative to the size of those others
   * less their largest. With the largest left out, a copy of one dominant line is not a total.
   */
  private static final double COLUMN_TOLERANCE = 0.01;

  /**
   * The rounding allowed in a cell, relative to its column's mean size, when one, two, or three or
   * more columns confirm a row of totals. The more confirm it, the less likely is a chance match.
   */
  private static final double[] CELL_ROUNDING = {1e-5, 1e-3, 1e-2};

  /** A column confirms a total only if it is this many tolerances from 0, which matches anyway. */
  private static final double CLEARLY = 20;

  /** The other rows are in effect one loss if sum(x^2) exceeds this share of sum(|x|)^2. */
  private static final double ONE_LOSS = 0.99;

  private TotalDetector() {}

  /** The lines that are the sum of all the others. */
  static List<Integer> columns(List<ColumnSums> parts) {
    if (parts.stream().mapToLong(part -> part.comparedRows).sum() < FEWEST_ROWS) {
      return List.of();
    }
    double[] size = added(parts, part -> part.comparedSize);
    double[] distance = added(parts, part -> part.distance);
    double[] sorted = Arrays.stream(size).sorted().toArray();
    if (sorted.length < 3) {
      return List.of();
    }
    double largest = sorted[sorted.length - 1];
    double second = sorted[sorted.length - 2];
    double smaller = Arrays.stream(sorted, 0, sorted.length - 2).sum();
    return IntStream.range(0, size.length)
        .filter(
            line -> {
              double beyond = size[line] >= second ? smaller : smaller - size[line] + second;
              return size[line] > 1e-9 * largest && distance[line] < COLUMN_TOLERANCE * beyond;
            })
        .boxed()
        .toList();
  }

  /** The lines that count the rows. */
  static List<Integer> counters(List<ColumnSums> parts) {
    List<ColumnSums> telling = parts.stream().filter(part -> part.rows > 1).toList();
    if (telling.stream().mapToLong(part -> part.rows).sum() < FEWEST_COUNTED) {
      return List.of();
    }
    return IntStream.range(0, telling.get(0).counts.length)
        .filter(line -> telling.stream().allMatch(part -> part.counts[line]))
        .boxed()
        .toList();
  }

  /** A first or last row of a partition that is the sum of the others there, or in the table. */
  static Optional<double[]> row(List<ColumnSums> parts) {
    List<ColumnSums> summed = parts.stream().filter(part -> part.summed && part.rows > 0).toList();
    if (summed.isEmpty()) {
      return Optional.empty();
    }
    boolean all = parts.stream().allMatch(part -> part.summed);
    ColumnSums whole = merged(summed);
    for (ColumnSums part : summed) {
      for (double[] row : List.of(part.last, part.first)) {
        if ((all && isTotal(row, whole)) || isTotal(row, part)) {
          return Optional.of(row);
        }
      }
    }
    return Optional.empty();
  }

  private static boolean isTotal(double[] row, ColumnSums sums) {
    // In a short table, small whole numbers add up by chance in any one column.
    int fewest = sums.rows < FEWEST_COUNTED ? 2 : 1;
    return sums.rows >= FEWEST_ROWS
        && IntStream.range(0, CELL_ROUNDING.length)
            .anyMatch(i -> witnesses(row, sums, CELL_ROUNDING[i]) >= Math.max(fewest, i + 1));
  }

  /** How many columns confirm that the row is a total; 0 if any contradicts it. */
  private static int witnesses(double[] row, ColumnSums sums, double rounding) {
    int witnesses = 0;
    for (int line = 0; line < row.length; line++) {
      double total = Math.abs(row[line]);
      double others = sums.size[line] - total;
      // Rounding errors add up like a random walk, and the total has one of its own.
      double tolerance = rounding * (sums.size[line] / Math.sqrt((double) sums.rows) + total / 10);
      if (!(Math.abs(sums.sum[line] - 2 * row[line]) <= tolerance)) {
        return 0;
      }
      // A layer with just two equal losses has a row that equals the sum of the others.
      boolean several = sums.squares[line] - total * total < ONE_LOSS * others * others;
      witnesses += several && total > CLEARLY * tolerance ? 1 : 0;
    }
    return witnesses;
  }

  private static ColumnSums merged(List<ColumnSums> parts) {
    ColumnSums whole = new ColumnSums(parts.get(0).sum.length, true);
    for (ColumnSums part : parts) {
      whole.rows += part.rows;
      for (int line = 0; line < whole.sum.length; line++) {
        whole.sum[line] += part.sum[line];
        whole.size[line] += part.size[line];
        whole.squares[line] += part.squares[line];
      }
    }
    return whole;
  }

  private static double[] added(List<ColumnSums> parts, Function<ColumnSums, double[]> values) {
    double[] total = new double[values.apply(parts.get(0)).length];
    for (ColumnSums part : parts) {
      double[] next = values.apply(part);
      Arrays.setAll(total, line -> total[line] + next[line]);
    }
    return total;
  }
}
