package io.tailbound.spark;

import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import java.util.concurrent.CancellationException;
import org.apache.spark.TaskContext;

/** The batch that a task fills, and the accumulator that takes it. */
final class Feed {
  private final Shape shape;
  private final Batch batch;
  private final Accumulator<?> accumulator;
  private final TaskContext task = TaskContext.get();

  Feed(Shape shape, Accumulator<?> accumulator) {
    this.shape = shape;
    this.accumulator = accumulator;
    batch = shape.newBatch();
  }

  Shape shape() {
    return shape;
  }

  Batch batch() {
    return batch;
  }

  /** Hands over the batch's first rows. Returns whether more are wanted. */
  boolean send(int rows) {
    if (task != null && task.isInterrupted()) {
      throw new CancellationException("The task was interrupted.");
    }
    batch.setSize(rows);
    return accumulator.add(batch);
  }
}
