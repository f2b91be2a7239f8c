package io.tailbound.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table held in arrays: a pilot, one replication of a study, or a test's data. */
public final class MemoryTable implements ScenarioTable {
  private final List<String> lines;
  private final double[][] columns;
  private final double @Nullable [] weights;
  private final long @Nullable [] periods;
  private final int partitions;

  /** Wraps one array per line, without copying. Null weights are all equal. */
  public MemoryTable(List<String> lines, double[][] columns, double @Nullable [] weights) {
    this(lines, columns, weights, null, 1);
  }

  public MemoryTable(
      List<String> lines,
      double[][] columns,
      double @Nullable [] weights,
      long @Nullable [] periods,
      int partitions) {
    this.lines = List.copyOf(lines);
    this.columns = columns;
    this.weights = weights;
    this.periods = periods;
    this.partitions = partitions;
  }

  @Override
  public List<String> lines() {
    return lines;
  }

  @Override
  public String name() {
    return "the scenario table";
  }

  public int rows() {
    return columns[0].length;
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    List<P> parts = new ArrayList<>();
    DenseBatch batch = new DenseBatch(columns.length, weights != null, periods != null);
    for (int partition = 0; partition < partitions; partition++) {
      if (scan.reads(partition, partitions)) {
        Accumulator<P> accumulator = scan.start(partition, partitions);
        int end = start(partition + 1);
        boolean wanted = true;
        for (int row = start(partition); wanted && row < end; row += batch.capacity()) {
          fill(batch, row, Math.min(batch.capacity(), end - row));
          wanted = accumulator.add(batch);
        }
        parts.add(accumulator.finish());
      }
    }
    return parts;
  }

  private int start(int partition) {
    return (int) ((long) rows() * partition / partitions);
  }

  private void fill(DenseBatch batch, int from, int size) {
    for (int line = 0; line < columns.length; line++) {
      System.arraycopy(columns[line], from, batch.columns()[line], 0, size);
    }
    if (weights != null) {
      System.arraycopy(weights, from, batch.weights(), 0, size);
    }
    if (periods != null) {
      System.arraycopy(periods, from, batch.periods(), 0, size);
    }
    batch.setSize(size);
  }
}
