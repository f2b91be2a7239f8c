package io.tailbound.scan;

import io.tailbound.table.Batch;
import io.tailbound.table.Events;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The values of the scenarios that a scan keeps, row by row. It is as dense or as sparse as the
 * batches that they came from. A row's value in a column is the column's offset plus its cell.
 */
abstract sealed class RowMatrix implements Serializable permits DenseRowMatrix, SparseRowMatrix {
  private static final long serialVersionUID = 1L;

  /**
   * An empty matrix for these lines of such batches.
   *
   * @param mostRows it takes no room for more than this until they come
   */
  static RowMatrix forBatches(Batch like, int[] lines, int mostRows, boolean withEvents) {
    return like instanceof SparseBatch sparse
        ? new SparseRowMatrix(sparse, lines, withEvents)
        : new DenseRowMatrix(lines, mostRows);
  }

  /** An empty matrix that can take rows from each of these, with room for so many and so much. */
  static RowMatrix forRowsOf(List<RowMatrix> sources, int width, int rows, long stored) {
    List<RowMatrix> used = sources.stream().filter(source -> source.size() > 0).toList();
    return !used.isEmpty() && used.stream().allMatch(RowMatrix::isSparse)
        ? new SparseRowMatrix(used.get(0).offsets(), rows, Math.toIntExact(stored))
        : new DenseRowMatrix(width, rows);
  }

  abstract boolean isSparse();

  /** Each row's events, if it was asked to keep those and the batches had them. */
  @Nullable Events events() {
    return null;
  }

  abstract int width();

  abstract int size();

  /** Each column's value in a row that has no cell for it. */
  abstract double[] offsets();

  /** How many values it holds. */
  abstract long stored();

  /** How many values it holds for one row. */
  abstract int stored(int row);

  /** A batch's row as this matrix would hold it. */
  abstract Cells cellsOf(Batch batch, int row);

  abstract void add(Batch batch, int row);

  abstract void add(RowMatrix source, int row);

  abstract void add(Cells cells);

  /** Drops all rows but these, which ascend. */
  abstract void retain(int[] rows);

  /** Gives back room that holds no row, if that is most of it. */
  abstract void shrink();

  abstract double value(int row, int column);

  /** The inner product of each of these rows with x. */
  abstract double[] times(int[] rows, double[] x);

  /** Adds each row times its factor to the target. */
  abstract void addRows(double[] factors, double[] target);

  /** For each column, the weighted sum of the squares of (value - centre). */
  abstract double[] squaresAbout(double[] centres, double[] weights);

  /** For each row, 1 plus the sum of the squares of (value - centre) * scale, or slightly more. */
  abstract double[] squaredNorms(double[] centres, double[] scales);

  /** The values in these rows and columns, column by column. */
  abstract double[][] part(int[] rows, int[] columns);

  /** The same rows with only these columns, which ascend. */
  abstract RowMatrix select(int[] columns);

  abstract long hash(int row);

  abstract boolean areEqual(int row, int other);
}
