package io.tailbound.study;

import io.tailbound.engine.Engine;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.DenseBatch;
import io.tailbound.table.Events;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a held table, as a table. It copies nothing until it is scanned, and then gives the
 * kind of batch that the table's own reader gave.
 */
final class PickedRows implements ScenarioTable {
  /** These cut a table as a small machine cuts one that it reads, but alike on every machine. */
  private static final int FEW_PARTITIONS = 4;

  private static final long LEAST_VALUES = 1 << 16;
  private static final long USUAL_VALUES = 1 << 24;

  private final List<String> lines;
  private final HeldRows held;
  private final int[] picks;
  private final boolean weighted;
  private final @Nullable Engine threads;
  private final int partitions;

  private PickedRows(
      List<String> lines, HeldRows held, int[] picks, boolean weighted, @Nullable Engine threads) {
    this.lines = lines;
    this.held = held;
    this.picks = picks;
    this.weighted = weighted;
    this.threads = threads;
    long values =
        held.dense()
            ? (long) picks.length * lines.size()
            : picks.length + Arrays.stream(picks).mapToLong(held::cells).sum();
    long most = Math.max(FEW_PARTITIONS, values / USUAL_VALUES);
    partitions = (int) Math.max(1, Math.min(most, values / LEAST_VALUES));
  }

  /** The rows that were drawn for a run. They weigh the same, and the calling thread scans them. */
  static PickedRows drawn(List<String> lines, HeldRows held, int[] picks) {
    return new PickedRows(lines, held, picks, false, null);
  }

  /** Every row with its weight, scanned by an engine that runs in this process. */
  static PickedRows all(List<String> lines, HeldRows held, Engine threads) {
    int[] all = IntStream.range(0, held.size()).toArray();
    return new PickedRows(lines, held, all, held.weights() != null, threads);
  }

  @Override
  public List<String> lines() {
    return lines;
  }

  @Override
  public String name() {
    return "the scenario table";
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    int[] wanted = IntStream.range(0, partitions).filter(p -> scan.reads(p, partitions)).toArray();
    return threads == null
        ? Arrays.stream(wanted).mapToObj(partition -> run(scan, partition)).toList()
        : threads.run(wanted.length, task -> run(scan, wanted[task]));
  }

  private <P extends Serializable> P run(Scan<P> scan, int partition) {
    Accumulator<P> accumulator = scan.start(partition, partitions);
    Batch batch =
        held.dense()
            ? new DenseBatch(lines.size(), weighted, false)
            : new SparseBatch(
                lines.size(), weighted, false, held.events() == null ? null : new Events());
    int end = start(partition + 1);
    for (int next = start(partition); next < end; ) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException("The task was interrupted.");
      }
      if (batch instanceof SparseBatch sparse) {
        fillSparse(sparse, next, end);
      } else {
        fillDense(batch.dense(), next, end);
      }
      double[] weights = batch.weights();
      for (int row = 0; weights != null && row < batch.size(); row++) {
        weights[row] = held.weight(picks[next + row]);
      }
      next += batch.size();
      if (!accumulator.add(batch)) {
        break;
      }
    }
    return accumulator.finish();
  }

  private int start(int partition) {
    return (int) ((long) picks.length * partition / partitions);
  }

  private void fillSparse(SparseBatch batch, int from, int to) {
    batch.clear();
    Events source = held.events();
    Events target = batch.events();
    for (int next = from; next < to && !batch.isFull(); next++) {
      int row = picks[next];
      batch.addCells(held.lines(), held.values(), held.starts()[row], held.starts()[row + 1]);
      if (source != null && target != null) {
        target.addScenario(source, row);
      }
      batch.endRow();
    }
  }

  private void fillDense(DenseBatch batch, int from, int to) {
    batch.setSize(Math.min(batch.capacity(), to - from));
    double[][] columns = batch.columns();
    for (double[] column : columns) {
      Arrays.fill(column, 0);
    }
    for (int place = 0; place < batch.size(); place++) {
      int row = picks[from + place];
      for (int cell = held.starts()[row]; cell < held.starts()[row + 1]; cell++) {
        columns[held.lines()[cell]][place] = held.values()[cell];
      }
    }
  }
}
