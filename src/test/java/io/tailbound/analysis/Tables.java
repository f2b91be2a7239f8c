package io.tailbound.analysis;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.MemoryTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded scenario tables of the kinds that trouble a solver. */
final class Tables {
  private Tables() {}

  enum Kind {
    GAUSSIAN,
    HEAVY,
    LAYERS,
    BINARY,
    WILD_SCALES,
    REPEATED_AND_CONSTANT
  }

  /** Results by line, and weights that are null when equal. */
  record Data(double[][] columns, double[] weights) {
    int lines() {
      return columns.length;
    }

    int rows() {
      return columns[0].length;
    }

    MemoryTable table(int partitions) {
      return new MemoryTable(names(lines()), columns, weights, null, partitions);
    }

    double[] shares() {
      double total = weights == null ? rows() : Arrays.stream(weights).sum();
      return IntStream.range(0, rows())
          .mapToDouble(row -> (weights == null ? 1 : weights[row]) / total)
          .toArray();
    }

    double[] mean() {
      double[] shares = shares();
      return Arrays.stream(columns)
          .mapToDouble(
              column ->
                  IntStream.range(0, rows()).mapToDouble(row -> shares[row] * column[row]).sum())
          .toArray();
    }

    /** The root mean square of a line. */
    double size(int line) {
      return Math.sqrt(Arrays.stream(columns[line]).map(x -> x * x).average().orElseThrow());
    }

    /** Each line's best result. */
    double[] best() {
      return Arrays.stream(columns)
          .mapToDouble(column -> Arrays.stream(column).max().orElseThrow())
          .toArray();
    }

    /** The losses that leave these results of these premiums. */
    Data lossesBelow(double[] premiums) {
      double[][] losses = new double[lines()][];
      Arrays.setAll(
          losses,
          line -> Arrays.stream(columns[line]).map(result -> premiums[line] - result).toArray());
      return new Data(losses, weights);
    }

    Data weighted(Random random) {
      return new Data(
          columns,
          random
              .doubles(rows())
              .map(u -> u < 0.05 ? 0 : Math.exp(1.5 * random.nextGaussian()))
              .toArray());
    }

    /** Best scenarios first, so that a pilot sees no tail. */
    Data sorted() {
      double[] totals = new double[rows()];
      for (int line = 0; line < lines(); line++) {
        Kernels.addScaled(-1 / (size(line) + 1e-300), columns[line], totals, rows());
      }
      return reordered(
          IntStream.range(0, rows())
              .boxed()
              .sorted(Comparator.comparingDouble(row -> totals[row]))
              .mapToInt(row -> row)
              .toArray());
    }

    Data reordered(int[] order) {
      return new Data(
          Arrays.stream(columns)
              .map(column -> Kernels.gather(column, order))
              .toArray(double[][]::new),
          weights == null ? null : Kernels.gather(weights, order));
    }
  }

  static List<String> names(int lines) {
    return IntStream.range(0, lines).mapToObj(line -> "line" + line).toList();
  }

  static Data draw(Kind kind, int rows, int lines, Random random) {
    double[] common = new double[rows];
    Arrays.setAll(common, row -> random.nextGaussian());
    double[][] columns = new double[lines][rows];
    for (int line = 0; line < lines; line++) {
      double loading = 0.8 * random.nextDouble();
      double shape = random.nextDouble();
      double scale =
          kind == Kind.WILD_SCALES
              ? Math.pow(10, 14 * random.nextDouble() - 5)
              : 1 + 3 * random.nextDouble();
      for (int row = 0; row < rows; row++) {
        double score =
            loading * common[row] + Math.sqrt(1 - loading * loading) * random.nextGaussian();
        columns[line][row] = loss(kind, score, shape);
      }
      double[] column = columns[line];
      double mean = Arrays.stream(column).average().orElseThrow();
      double deviation =
          Math.sqrt(
              Arrays.stream(column).map(x -> (x - mean) * (x - mean)).average().orElseThrow());
      double premium = mean + deviation * (0.3 * random.nextDouble() - 0.02);
      Arrays.setAll(column, row -> scale * (premium - column[row]));
    }
    if (kind == Kind.REPEATED_AND_CONSTANT && lines >= 4) {
      columns[1] = columns[0].clone();
      Arrays.fill(columns[2], random.nextBoolean() ? 0 : 0.1);
    }
    return new Data(columns, null);
  }

  private static double loss(Kind kind, double score, double shape) {
    return switch (kind) {
      case HEAVY -> Math.exp((0.7 + shape) * score);
      case LAYERS -> Math.min(1, Math.max(0, (score - 1.2 - shape) * 3));
      case BINARY -> score > 0.7 + shape ? 1 : 0;
      case GAUSSIAN, WILD_SCALES, REPEATED_AND_CONSTANT -> score;
    };
  }
}
