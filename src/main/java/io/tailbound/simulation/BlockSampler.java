package io.tailbound.simulation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * Draws a model's scenarios block by block, on one thread. A block depends on the seed and its own
 * number alone, so a table is the same however it is split, and a longer table starts with the rows
 * of a shorter one.
 */
public final class BlockSampler {
  public static final int BLOCK_ROWS = 1024;

  private final List<ModelLine> lines;
  private final Copula.ScoreSource scores;
  private final DoubleUnaryOperator[] deviations;
  private final double[][] block;

  public BlockSampler(Model model) {
    lines = model.laws();
    scores = model.copula().scores();
    Map<Law, DoubleUnaryOperator> shared = new HashMap<>();
    deviations =
        lines.stream()
            .map(line -> shared.computeIfAbsent(line.law(), Law::fastDeviation))
            .toArray(DoubleUnaryOperator[]::new);
    block = new double[lines.size()][BLOCK_ROWS];
  }

  /** The number of blocks that hold so many rows. */
  public static long blocks(long rows) {
    return (rows - 1) / BLOCK_ROWS + 1;
  }

  /** The rows of a block that belong to a table of so many rows. */
  public static int rowsIn(long block, long rows) {
    return (int) Math.min(BLOCK_ROWS, rows - block * BLOCK_ROWS);
  }

  /** The results of one block, one array per line. The next draw overwrites them. */
  public double[][] block(long seed, long number) {
    scores.fill(Seeds.generator(seed, number), block);
    for (int line = 0; line < block.length; line++) {
      double[] column = block[line];
      DoubleUnaryOperator deviation = deviations[line];
      double expected = lines.get(line).expectedResult();
      for (int row = 0; row < BLOCK_ROWS; row++) {
        column[row] = expected - deviation.applyAsDouble(Scores.cutOff(column[row]));
      }
    }
    return block;
  }

  /** Fills one array per line with the first rows of the seed's table, and returns them. */
  public double[][] fill(long seed, double[][] columns) {
    int rows = columns[0].length;
    for (int number = 0; number < blocks(rows); number++) {
      double[][] drawn = block(seed, number);
      for (int line = 0; line < columns.length; line++) {
        System.arraycopy(drawn[line], 0, columns[line], number * BLOCK_ROWS, rowsIn(number, rows));
      }
    }
    return columns;
  }
}
