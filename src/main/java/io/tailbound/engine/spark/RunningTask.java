package io.tailbound.engine.spark;

import java.util.Optional;
import org.apache.spark.TaskContext;

/**
 * What Spark tells a task about itself. A platform that isolates user code may tell it nothing. A
 * Connect client lacks TaskContext, so no class that it serialises may name that type.
 */
public record RunningTask(int partition, int partitions) {
  static Optional<RunningTask> current() {
    try {
      TaskContext task = TaskContext.get();
      return task == null
          ? Optional.empty()
          : Optional.of(new RunningTask(task.partitionId(), task.numPartitions()));
    } catch (UnsupportedOperationException | LinkageError isolated) {
      return Optional.empty();
    }
  }

  public static boolean isKilled() {
    try {
      TaskContext task = TaskContext.get();
      return task != null && task.isInterrupted();
    } catch (UnsupportedOperationException | LinkageError isolated) {
      return false;
    }
  }
}
