package io.tailbound.simulation;

import io.tailbound.engine.Engine;
import io.tailbound.engine.Work;
import io.tailbound.table.Accumulator;
import io.tailbound.table.DenseBatch;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table too large to hold, which each scan draws again. It has the rows that simulate writes. */
public final class DrawnTable implements ScenarioTable {
  private final Model model;
  private final long rows;
  private final long seed;
  private final @Nullable Engine engine;

  /** With no engine, it is one partition that the calling thread draws. */
  public DrawnTable(Model model, long rows, long seed, @Nullable Engine engine) {
    this.model = model;
    this.rows = rows;
    this.seed = seed;
    this.engine = engine;
  }

  @Override
  public List<String> lines() {
    return model.lines();
  }

  @Override
  public String name() {
    return "the drawn table";
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    int partitions = engine == null ? 1 : Simulation.partitions(model, rows);
    int[] wanted = IntStream.range(0, partitions).filter(p -> scan.reads(p, partitions)).toArray();
    if (wanted.length == 0) {
      return List.of();
    }
    DrawAndScan<P> pass = new DrawAndScan<>(model, rows, seed, scan, wanted, partitions);
    return engine == null ? List.of(pass.run(0)) : engine.run(wanted.length, pass);
  }

  /** One task draws the blocks of one partition, and feeds them to the scan. */
  private record DrawAndScan<P extends Serializable>(
      Model model, long rows, long seed, Scan<P> scan, int[] wanted, int partitions)
      implements Work<P> {
    @Override
    public P run(int task) {
      int partition = wanted[task];
      Accumulator<P> accumulator = scan.start(partition, partitions);
      BlockSampler sampler = new BlockSampler(model);
      DenseBatch batch = new DenseBatch(model.lines().size(), false, false);
      long blocks = BlockSampler.blocks(rows);
      long end = blocks * (partition + 1) / partitions;
      for (long block = blocks * partition / partitions; block < end; block++) {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException("The task was interrupted.");
        }
        if (!feed(
            accumulator, batch, sampler.block(seed, block), BlockSampler.rowsIn(block, rows))) {
          break;
        }
      }
      return accumulator.finish();
    }

    private boolean feed(Accumulator<P> accumulator, DenseBatch batch, double[][] block, int size) {
      for (int from = 0; from < size; from += batch.capacity()) {
        batch.setSize(Math.min(batch.capacity(), size - from));
        for (int line = 0; line < block.length; line++) {
          System.arraycopy(block[line], from, batch.columns()[line], 0, batch.size());
        }
        if (!accumulator.add(batch)) {
          return false;
        }
      }
      return true;
    }
  }
}
