package io.tailbound.spark;

import io.tailbound.input.InputException;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A first look at a table, with no regard to weights.
 *
 * @param rows the rows that were read
 * @param anyNegative whether one of their values is below 0
 * @param totals the sum of all lines, for some rows from the start of each partition
 */
record Glance(long rows, boolean anyNegative, double[] totals) implements Serializable {
  private static final int SAMPLED_ROWS = 100_000;

  /** Reads every row, so that each cell is checked. */
  static Glance whole(ScenarioTable table) {
    return of(table, new Look(true));
  }

  /** Reads only the start of a large table. */
  static Glance start(ScenarioTable table) {
    return of(table, new Look(false));
  }

  private static Glance of(ScenarioTable table, Look look) {
    List<Glance> parts = table.run(look);
    long rows = parts.stream().mapToLong(Glance::rows).sum();
    if (rows == 0) {
      throw new InputException(
          table.name() + ": it has no rows. Check the path, and scenarios.filter if there is one.");
    }
    return new Glance(
        rows,
        parts.stream().anyMatch(Glance::anyNegative),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.totals)).toArray());
  }

  private record Look(boolean whole) implements Scan<Glance> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<Glance> start(int partition, int partitions) {
      return new Accumulator<>() {
        private final DoubleStream.Builder totals = DoubleStream.builder();
        private long rows;
        private boolean anyNegative;

        @Override
        public boolean add(Batch batch) {
          long wanted = Math.min(batch.size(), SAMPLED_ROWS / partitions + 1 - rows);
          for (int row = 0; row < wanted; row++) {
            double total = 0;
            for (double[] column : batch.columns()) {
              total += column[row];
              anyNegative |= column[row] < 0;
            }
            totals.add(total);
          }
          rows += batch.size();
          return whole || wanted == batch.size();
        }

        @Override
        public Glance finish() {
          return new Glance(rows, anyNegative, totals.build().toArray());
        }
      };
    }
  }
}
