package io.tailbound.analysis;

import io.tailbound.input.Document;
import io.tailbound.input.LocalFiles;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.table.MemoryTable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The optima of one problem on many tables of a normal book, whose true figures are known. */
record Replicates(List<Mix> mixes) {
  static final double[] MEAN = {1, 1.2, 0.9, 1.5};
  static final double[] SD = {3, 4, 3.5, 6};
  static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /** How the scenarios of the independent normal lines are drawn. */
  enum Design {
    PLAIN,

    /** Every line is shifted towards its losses, and likelihood ratios undo the shift. */
    WEIGHTED,

    /** Each period has several samples, which share most of their variance. */
    GROUPED;

    private static final int SAMPLES = 5;
    private static final double SHARED = 0.8;
    private static final double SHIFT = -0.5;

    /** The rows that hold so many independent draws. */
    int rows(int draws) {
      return this == GROUPED ? SAMPLES * draws : draws;
    }

    MemoryTable draw(int rows, long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] columns = new double[MEAN.length][rows];
      double[] logWeights = new double[rows];
      for (int line = 0; line < MEAN.length; line++) {
        double period = 0;
        for (int row = 0; row < rows; row++) {
          double score = random.nextGaussian();
          if (this == GROUPED) {
            period = row % SAMPLES == 0 ? random.nextGaussian() : period;
            score = Math.sqrt(SHARED) * period + Math.sqrt(1 - SHARED) * score;
          } else if (this == WEIGHTED) {
            score += SHIFT;
            logWeights[row] -= SHIFT * score;
          }
          columns[line][row] = MEAN[line] + SD[line] * score;
        }
      }
      return new MemoryTable(
          Tables.names(MEAN.length),
          columns,
          this == WEIGHTED ? Arrays.stream(logWeights).map(Math::exp).toArray() : null,
          this == GROUPED
              ? IntStream.range(0, rows).mapToLong(row -> row / SAMPLES).toArray()
              : null,
          1);
    }
  }

  static ResolvedProblem problem(String yaml, int lines) {
    return Problem.of(Document.parse(yaml, "problem.yaml"), new LocalFiles())
        .resolve(Tables.names(lines));
  }

  static Result solve(String yaml, MemoryTable table) {
    return Analysis.solve(problem(yaml, table.lines().size()), table, Progress.NONE);
  }

  static Replicates of(String yaml, Design design, int rows, int runs) {
    ResolvedProblem problem = problem(yaml, MEAN.length);
    return new Replicates(
        new SplittableRandom(1)
            .longs(runs)
            .mapToObj(seed -> Analysis.solve(problem, design.draw(rows, seed), Progress.NONE).mix())
            .toList());
  }

  /** The sd of the result of a mix's first lines. */
  static double trueSd(Mix mix, int lines) {
    return Math.sqrt(
        IntStream.range(0, lines)
            .mapToDouble(line -> Math.pow(mix.lines().get(line).exposure() * SD[line], 2))
            .sum());
  }

  /** Of a limit on all lines, by the closed form of a normal law. */
  static double trueCvar(Mix mix, double alpha) {
    double mean =
        IntStream.range(0, MEAN.length)
            .mapToDouble(line -> mix.lines().get(line).exposure() * MEAN[line])
            .sum();
    return trueSd(mix, MEAN.length)
            * NORMAL.density(NORMAL.inverseCumulativeProbability(alpha))
            / (1 - alpha)
        - mean;
  }

  double mean(ToDoubleFunction<Mix> figure) {
    return mixes.stream().mapToDouble(figure).average().orElseThrow();
  }

  /** The root mean square of the errors that were claimed, over the sd that the figure showed. */
  double claimedOverSeen(ToDoubleFunction<Mix> figure, Function<Mix, Double> error) {
    double mean = mean(figure);
    double seen = mean(mix -> Math.pow(figure.applyAsDouble(mix) - mean, 2));
    return Math.sqrt(mean(mix -> Math.pow(error.apply(mix), 2)) / seen);
  }
}
