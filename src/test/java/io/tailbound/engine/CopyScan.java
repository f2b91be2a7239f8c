package io.tailbound.engine;

import io.tailbound.layout.Runner;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Scan;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Returns the rows that it is given: lines, then weight, then period.
 *
 * @param stride reads every partition whose number is a multiple of this
 * @param batches takes at most this many from each
 */
public record CopyScan(int stride, int batches) implements Scan<CopyScan.Part> {
  public static final CopyScan ALL = new CopyScan(1, Integer.MAX_VALUE);

  public record Part(int partition, int partitions, List<List<Double>> rows)
      implements Serializable {}

  public static List<List<Double>> rowsOf(Runner table) {
    return table.run(ALL).stream().flatMap(part -> part.rows().stream()).toList();
  }

  @Override
  public boolean reads(int partition, int partitions) {
    return partition % stride == 0;
  }

  @Override
  public Accumulator<Part> start(int partition, int partitions) {
    return new Accumulator<>() {
      private final List<List<Double>> rows = new ArrayList<>();
      private int taken;

      @Override
      public boolean add(Batch batch) {
        for (int row = 0; row < batch.size(); row++) {
          rows.add(row(batch, row));
        }
        double[] offsets = new double[batch.width()];
        Arrays.fill(offsets, -7);
        batch.shift(offsets, -1); // Any accumulator may overwrite the batch.
        return ++taken < batches;
      }

      @Override
      public Part finish() {
        return new Part(partition, partitions, rows);
      }
    };
  }

  private static List<Double> row(Batch batch, int row) {
    if (batch instanceof SparseBatch sparse) {
      for (int cell = sparse.starts()[row] + 1; cell < sparse.starts()[row + 1]; cell++) {
        if (sparse.lines()[cell] <= sparse.lines()[cell - 1]) {
          throw new AssertionError("The lines of a sparse row do not ascend.");
        }
      }
    }
    double[] values = new double[batch.width()];
    batch.copyRow(row, values);
    List<Double> cells = new ArrayList<>(Arrays.stream(values).boxed().toList());
    double[] weights = batch.weights();
    if (weights != null) {
      cells.add(weights[row]);
    }
    long[] periods = batch.periods();
    if (periods != null) {
      cells.add((double) periods[row]);
    }
    return cells;
  }
}
