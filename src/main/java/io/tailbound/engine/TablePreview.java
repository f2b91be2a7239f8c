package io.tailbound.engine;

import io.tailbound.layout.ValueProfile;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A first look at a table, with no regard to weights.
 *
 * @param rows the rows that were read
 * @param profile the signs of the values whose totals are kept
 * @param totals the sum of all lines, for some rows from the start of each partition
 */
record TablePreview(long rows, ValueProfile profile, double[] totals) implements Serializable {
  /** The most totals that are kept. It leaves 500 in the tail at the level 0.995. */
  private static final int SAMPLED_ROWS = 100_000;

  /** Reads every row, so that each cell is checked, and looks for unlabelled totals. */
  static TablePreview whole(Scenarios scenarios) {
    return merged(
        scenarios, scenarios.table().run(new PreviewScan(true, scenarios.table().lines().size())));
  }

  /** Reads only the start of each partition, and does not look for totals. */
  static TablePreview start(Scenarios scenarios) {
    return merged(
        scenarios,
        scenarios.wide.runner().run(new PreviewScan(false, scenarios.table().lines().size())));
  }

  private static TablePreview merged(Scenarios scenarios, List<TablePreview> parts) {
    long rows = parts.stream().mapToLong(TablePreview::rows).sum();
    if (rows == 0) {
      throw scenarios.reader.table().hasNoRows();
    }
    return new TablePreview(
        rows,
        ValueProfile.merged(
            scenarios.table().lines().size(), parts.stream().map(TablePreview::profile).toList()),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.totals)).toArray());
  }

  private record PreviewScan(boolean whole, int lines) implements Scan<TablePreview> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<TablePreview> start(int partition, int partitions) {
      double[] ones = new double[lines];
      Arrays.fill(ones, 1);
      return new Accumulator<>() {
        private final DoubleStream.Builder totals = DoubleStream.builder();
        private long rows;
        private final ValueProfile profile = new ValueProfile(lines);

        @Override
        public boolean add(Batch batch) {
          long wanted = Math.min(batch.size(), SAMPLED_ROWS / partitions + 1 - rows);
          if (wanted > 0) {
            double[] sums = new double[batch.size()];
            batch.combine(ones, sums);
            Arrays.stream(sums, 0, (int) wanted).forEach(totals);
            profile.add(batch);
          }
          rows += batch.size();
          return whole || wanted == batch.size();
        }

        @Override
        public TablePreview finish() {
          return new TablePreview(rows, profile, totals.build().toArray());
        }
      };
    }
  }
}
