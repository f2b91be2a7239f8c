package io.tailbound.engine.local;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.local.LocalRunner.Piece;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import io.tailbound.table.DenseBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/**
 * Scenarios in compressed sparse row form. Scenario s has the entries from starts[s] up to starts[s
 * + 1]. Scenarios beyond the last that has a start are loss-free, and take no memory.
 */
record SparseRows(int[] starts, int[] lines, double[] values) {
  /**
   * The runner for so many scenarios.
   *
   * @param together how many consecutive scenarios make a period, which is never cut in two
   * @param weights each scenario's weight, which is asked for only if the schema has weights
   */
  Runner runner(WideSchema schema, long scenarios, int together, LongToDoubleFunction weights) {
    long periods = scenarios / together;
    long each = (periods - 1) / LocalRunner.piecesFor(schema, scenarios) + 1;
    List<Piece> pieces = new ArrayList<>();
    for (long period = 0; period < periods; period += Math.min(each, periods - period)) {
      long from = period * together;
      long to = from + Math.min(each, periods - period) * together;
      pieces.add(sink -> send(from, to, together, weights, sink));
    }
    return new LocalRunner(schema, pieces, scenarios);
  }

  private boolean send(
      long from, long to, int together, LongToDoubleFunction weightOf, BatchSink sink)
      throws BadCell {
    DenseBatch batch = sink.batch();
    double[][] columns = batch.columns();
    double[] weights = batch.weights();
    long[] periods = batch.periods();
    for (long first = from; first < to; first += batch.capacity()) {
      int rows = (int) Math.min(batch.capacity(), to - first);
      for (double[] column : columns) {
        Arrays.fill(column, 0, rows, 0);
      }
      for (int row = 0; row < rows; row++) {
        long scenario = first + row;
        if (scenario < starts.length - 1) {
          copy((int) scenario, columns, row);
        }
        if (weights != null) {
          weights[row] = weightOf.applyAsDouble(scenario);
        }
        if (periods != null) {
          periods[row] = scenario / together + 1;
        }
      }
      if (!sink.send(rows)) {
        return false;
      }
    }
    return true;
  }

  private void copy(int scenario, double[][] columns, int row) throws BadCell {
    for (int entry = starts[scenario]; entry < starts[scenario + 1]; entry++) {
      // Every event was finite, but their sum may have overflowed.
      if (!Double.isFinite(values[entry])) {
        throw new BadCell(lines[entry], String.valueOf(values[entry]), BadCell.UNKNOWN_ROW);
      }
      columns[lines[entry]][row] += values[entry];
    }
  }
}
