package io.tailbound.engine;

import io.tailbound.table.Accumulator;
import io.tailbound.table.DenseBatch;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/** Where a reader puts a partition's rows: it fills the batch, and sends it to the accumulator. */
public final class BatchSink {
  private final RowShape shape;
  private final DenseBatch batch;
  private final Accumulator<?> accumulator;
  private final BooleanSupplier cancelled;
  private long rowsSent;

  public BatchSink(RowShape shape, Accumulator<?> accumulator, BooleanSupplier cancelled) {
    this.shape = shape;
    this.accumulator = accumulator;
    this.cancelled = cancelled;
    batch = shape.newBatch();
  }

  public RowShape shape() {
    return shape;
  }

  public DenseBatch batch() {
    return batch;
  }

  public long rowsSent() {
    return rowsSent;
  }

  /** Hands over the batch's first rows. Returns whether more are wanted. */
  public boolean send(int rows) {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("The task was interrupted.");
    }
    batch.setSize(rows);
    rowsSent += rows;
    return accumulator.add(batch);
  }
}
