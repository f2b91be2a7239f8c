package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sample's results under one mix after another. A search moves few lines at a time, so a sparse
 * sample is also kept column by column, and only the columns that have moved are read.
 */
public final class RunningResults {
  /** Updates add and take away, so rounding builds up until the sums are started afresh. */
  private static final int MOST_UPDATES = 200;

  private final Sample sample;
  private final @Nullable SparseRowMatrix byColumn;
  private final double[] cellSums;
  private double[] last;
  private int updates;
  private double work;

  public RunningResults(Sample sample) {
    this.sample = sample;
    byColumn = sample.matrix() instanceof SparseRowMatrix sparse ? sparse.transposedCells() : null;
    cellSums = new double[sample.size()];
    last = new double[sample.width()];
  }

  /** Each row's result under exposures that match its columns. */
  public double[] at(double[] exposures) {
    work = (double) sample.size() * (byColumn == null ? sample.width() : 2);
    if (byColumn == null) {
      return sample.results(exposures);
    }
    if (++updates % MOST_UPDATES == 0) {
      Arrays.fill(cellSums, 0);
      Arrays.fill(last, 0);
    }
    double[] moves = new double[last.length];
    for (int column = 0; column < moves.length; column++) {
      moves[column] = exposures[column] - last[column];
      work += moves[column] == 0 ? 1 : 2 * byColumn.stored(column);
    }
    byColumn.addRows(moves, cellSums);
    last = exposures.clone();
    double[] results = new double[cellSums.length];
    double offset = Kernels.dot(sample.matrix().offsets(), exposures);
    Kernels.affine(offset, 1, cellSums, results, results.length);
    return results;
  }

  /** About how many multiplications the last call took. */
  public double work() {
    return work;
  }
}
