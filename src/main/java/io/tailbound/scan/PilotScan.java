package io.tailbound.scan;

import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import io.tailbound.table.SpacedPartitions;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes the first rows of a few partitions: all of a small table, and a guess at a large one.
 *
 * @param rows the most rows to take of a dense table
 * @param sparseRows the most to take of a sparse one
 * @param cells the most cells in those
 */
public record PilotScan(int lines, int rows, int sparseRows, double cells)
    implements Scan<PilotScan.Part> {
  private static final PrioritySampler.Quota ALL =
      new PrioritySampler.Quota(Integer.MAX_VALUE, Double.POSITIVE_INFINITY);

  /** Opening a partition costs a whole row group, so few are opened once there are many. */
  private static final int READ_ALL_UP_TO = 8;

  private static final int READ_OF_MANY = 2;

  /** One partition's first rows. */
  public static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;
    private final PrioritySampler.Part rows;
    private final long scenarios;
    private final int partitions;
    private final boolean ended;

    Part(PrioritySampler.Part rows, long scenarios, int partitions, boolean ended) {
      this.rows = rows;
      this.scenarios = scenarios;
      this.partitions = partitions;
      this.ended = ended;
    }
  }

  /**
   * What the pilot read.
   *
   * @param scenarios the rows read, with those of weight 0
   * @param whole whether they are the whole table, and independent of each other
   */
  public record Pilot(Sample sample, long scenarios, int partitions, boolean whole) {}

  public Pilot runOn(ScenarioTable table) {
    List<Part> parts = table.run(this);
    int partitions = parts.isEmpty() ? 0 : parts.get(0).partitions;
    return new Pilot(
        PrioritySampler.merge(parts.stream().map(part -> part.rows).toList(), lines, ALL, 1),
        parts.stream().mapToLong(part -> part.scenarios).sum(),
        partitions,
        parts.size() == partitions && parts.stream().allMatch(part -> part.ended));
  }

  private static int read(int partitions) {
    return partitions <= READ_ALL_UP_TO ? partitions : READ_OF_MANY;
  }

  @Override
  public boolean reads(int partition, int partitions) {
    return SpacedPartitions.includes(partition, partitions, read(partitions));
  }

  @Override
  public Accumulator<Part> start(int partition, int partitions) {
    int share = read(partitions);
    PrioritySampler sampler =
        new PrioritySampler(
            IntStream.range(0, lines).toArray(),
            new PrioritySampler.Quota(
                Math.max(rows, sparseRows) / share + 1, Double.POSITIVE_INFINITY),
            true);
    return new Accumulator<>() {
      private int scenarios;
      private boolean ended = true;

      @Override
      public boolean add(Batch batch) {
        double[] weights = batch.weights();
        RowMatrix kept = sampler.rows(batch);
        int mostRows = Math.max(1, (kept.isSparse() ? sparseRows : rows) / share);
        double mostValues = kept.isSparse() ? cells / share : Double.POSITIVE_INFINITY;
        int taken = 0;
        while (taken < batch.size() && scenarios + taken < mostRows && kept.stored() < mostValues) {
          double weight = weights == null ? 1 : weights[taken];
          if (weight > 0) {
            sampler.keep(batch, taken, 0, 0, weight);
          }
          taken++;
        }
        scenarios += taken;
        // The pilot keeps no periods, so their error bars need a full scan.
        ended &= taken == batch.size() && batch.periods() == null;
        return taken == batch.size();
      }

      @Override
      public Part finish() {
        return new Part(sampler.finish(), scenarios, partitions, ended);
      }
    };
  }
}
