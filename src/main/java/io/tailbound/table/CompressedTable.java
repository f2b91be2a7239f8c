package io.tailbound.table;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A wide table that is mostly zeros, with its batches made sparse as they are read.
 *
 * @param mostFill a partition stays dense if more than this share of its first batch is not zero
 */
public record CompressedTable(ScenarioTable table, double mostFill) implements ScenarioTable {
  @Override
  public List<String> lines() {
    return table.lines();
  }

  @Override
  public String name() {
    return table.name();
  }

  @Override
  public <P extends Serializable> List<P> run(Scan<P> scan) {
    return table.run(new Compressing<>(scan, mostFill));
  }

  private record Compressing<P extends Serializable>(Scan<P> scan, double mostFill)
      implements Scan<P> {
    @Override
    public boolean reads(int partition, int partitions) {
      return scan.reads(partition, partitions);
    }

    @Override
    public Accumulator<P> start(int partition, int partitions) {
      Accumulator<P> accumulator = scan.start(partition, partitions);
      return new Accumulator<>() {
        private boolean first = true;
        private @Nullable SparseBatch sparse;

        @Override
        public boolean add(Batch batch) {
          if (first && batch instanceof DenseBatch dense && dense.fill() <= mostFill) {
            sparse =
                new SparseBatch(batch.width(), batch.weights() != null, batch.periods() != null);
          }
          first = false;
          if (sparse == null) {
            return accumulator.add(batch);
          }
          sparse.copy(batch.dense());
          return accumulator.add(sparse);
        }

        @Override
        public P finish() {
          return accumulator.finish();
        }
      };
    }
  }
}
