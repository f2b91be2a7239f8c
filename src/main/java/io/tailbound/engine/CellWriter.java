package io.tailbound.engine;

import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import io.tailbound.table.Events;
import io.tailbound.table.SparseBatch;
import java.util.Arrays;

/** Writes scenarios that are given by their cells into batches of the kind that the shape says. */
public final class CellWriter {
  private final BatchSink sink;
  private final Batch batch;
  private final Events events = new Events();

  public CellWriter(BatchSink sink) {
    this.sink = sink;
    RowShape shape = sink.shape();
    batch =
        shape.kind() == RowShape.Kind.SPARSE
            ? new SparseBatch(
                shape.lines(),
                shape.weighted(),
                shape.hasPeriods(),
                shape.events() == null ? null : events)
            : sink.batch();
    batch.setSize(0);
  }

  /** Where the shape has events, each scenario's are written here before it is added. */
  public Events events() {
    return events;
  }

  /**
   * Adds a scenario, whose cells lie from one position up to another. They must be finite, and
   * their lines must ascend. The weight and the period count only if the table has them.
   *
   * @return whether more scenarios are wanted
   */
  public boolean add(int[] lines, double[] values, int from, int to, double weight, long period) {
    int row = batch.size();
    double[] weights = batch.weights();
    if (weights != null) {
      weights[row] = weight;
    }
    long[] periods = batch.periods();
    if (periods != null) {
      periods[row] = period;
    }
    if (batch instanceof SparseBatch sparse) {
      sparse.addCells(lines, values, from, to);
      sparse.endRow();
      return !sparse.isFull() || flush();
    }
    double[][] columns = ((DenseBatch) batch).columns();
    for (int line = 0; row == 0 && line < columns.length; line++) {
      Arrays.fill(columns[line], 0);
    }
    for (int cell = from; cell < to; cell++) {
      columns[lines[cell]][row] = values[cell];
    }
    batch.setSize(row + 1);
    return row + 1 < batch.capacity() || flush();
  }

  /** Sends the scenarios that are waiting. Returns whether more are wanted. */
  public boolean flush() {
    boolean more = batch.size() == 0 || sink.send(batch);
    if (batch instanceof SparseBatch sparse) {
      sparse.clear();
    }
    batch.setSize(0);
    return more;
  }
}
