package io.tailbound.engine;

import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Where a reader puts a partition's rows: it fills the batch, and sends it to the accumulator. */
public final class BatchSink {
  private final RowShape shape;
  private final Accumulator<?> accumulator;
  private final BooleanSupplier cancelled;
  private @Nullable DenseBatch batch;
  private long rowsSent;

  public BatchSink(RowShape shape, Accumulator<?> accumulator, BooleanSupplier cancelled) {
    this.shape = shape;
    this.accumulator = accumulator;
    this.cancelled = cancelled;
  }

  public RowShape shape() {
    return shape;
  }

  /** The batch for a dense table. A sparse one has a {@link CellWriter}, and never asks for it. */
  public DenseBatch batch() {
    if (batch == null) {
      batch = shape.newBatch();
    }
    return batch;
  }

  public long rowsSent() {
    return rowsSent;
  }

  /** Hands over the batch's first rows. Returns whether more are wanted. */
  public boolean send(int rows) {
    batch().setSize(rows);
    return send(batch());
  }

  boolean send(Batch filled) {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("The task was interrupted.");
    }
    rowsSent += filled.size();
    return accumulator.add(filled);
  }
}
