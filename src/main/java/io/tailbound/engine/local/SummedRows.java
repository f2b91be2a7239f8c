package io.tailbound.engine.local;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.CellWriter;
import io.tailbound.engine.EventSums;
import io.tailbound.engine.RowShape;
import io.tailbound.engine.SparseRows;
import io.tailbound.engine.local.LocalRunner.Piece;
import io.tailbound.layout.Runner;
import io.tailbound.layout.WideSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongToDoubleFunction;

/**
 * The scenarios of a long or Oasis table, added up in the heap. Any beyond the last of the sparse
 * rows are loss-free, and take no memory.
 */
final class SummedRows {
  /** Arrays are indexed by an int. */
  private static final int MOST_ENTRIES = 1 << 30;

  private final SparseRows rows;

  SummedRows(List<EventSums.Part> parts, long scenarios, HeapAllowance heap) {
    if (scenarios > MOST_ENTRIES
        || parts.stream().mapToLong(part -> part.cells().size()).sum() > MOST_ENTRIES) {
      throw new NeedsSpark("the table has too many rows or scenarios to add up in the heap");
    }
    heap.take(scenarios * EventSums.BYTES_PER_SCENARIO);
    rows = EventSums.of(parts, (int) scenarios, Threads::run);
  }

  /**
   * The runner for so many scenarios.
   *
   * @param together how many consecutive scenarios make a period, which is never cut in two
   * @param weights each scenario's weight, which is asked for only if the schema has weights
   */
  Runner runner(WideSchema schema, long scenarios, int together, LongToDoubleFunction weights) {
    long cells = rows.cells();
    RowShape shape = RowShape.ofCells(schema, cells, scenarios);
    long periods = scenarios / together;
    double values =
        shape.kind() == RowShape.Kind.SPARSE
            ? (double) cells + scenarios
            : (double) scenarios * shape.lines();
    long each = (periods - 1) / LocalRunner.piecesForValues(schema, values) + 1;
    List<Piece> pieces = new ArrayList<>();
    for (long period = 0; period < periods; period += Math.min(each, periods - period)) {
      long from = period * together;
      long to = from + Math.min(each, periods - period) * together;
      pieces.add(new Stretch(from, to, together, schema.weighted() ? weights : scenario -> 1));
    }
    return new LocalRunner(schema, shape, pieces, pieces.size());
  }

  /** The scenarios from one to before another. */
  private final class Stretch implements Piece {
    private final long from;
    private final long to;
    private final int together;
    private final LongToDoubleFunction weights;
    private volatile boolean checked;

    Stretch(long from, long to, int together, LongToDoubleFunction weights) {
      this.from = from;
      this.to = to;
      this.together = together;
      this.weights = weights;
    }

    @Override
    public boolean read(BatchSink sink) throws BadCell {
      int stored = rows.scenarios();
      if (!checked) {
        rows.requireFinite((int) Math.min(from, stored), (int) Math.min(to, stored));
        checked = true;
      }
      CellWriter writer = new CellWriter(sink);
      for (long scenario = from; scenario < to; scenario++) {
        int start = scenario < stored ? rows.starts()[(int) scenario] : 0;
        int end = scenario < stored ? rows.ends()[(int) scenario] : 0;
        if (rows.events() != null && scenario < stored) {
          rows.events().copy((int) scenario, writer.events());
        } else if (rows.events() != null) {
          writer.events().endScenario();
        }
        double weight = weights.applyAsDouble(scenario);
        if (!writer.add(rows.lines(), rows.values(), start, end, weight, scenario / together + 1)) {
          return false;
        }
      }
      return writer.flush();
    }
  }
}
