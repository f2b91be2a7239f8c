package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Events;
import java.util.Arrays;
import java.util.Objects;

/** Turns kept scenarios into the rows of a limit on events, in the columns of its lines. */
final class EventSample {
  private static final Cells EMPTY = new Cells(new int[0], new double[0]);

  private final int[] columnOfLine;
  private final Sample rows;
  private final int[] scenarios;

  private EventSample(TailSpec spec, int width, int size, double cutoff) {
    columnOfLine = Kernels.positions(spec.lines(), width);
    rows =
        Sample.blank(new SparseRowMatrix(new double[spec.lines().length], size, 0), size, cutoff);
    scenarios = new int[size];
  }

  /** A whole table's rows: one for each event, or on the aggregate basis for each scenario. */
  static Sample ofTable(TailSpec spec, Sample table) {
    Events all = table.matrix().events();
    Events counted = new Events();
    EventFilter filter = new EventFilter(spec, table.width());
    for (int row = 0; row < table.size(); row++) {
      if (all == null) {
        // This is the row of zeros that stands for an empty pilot.
        counted.endScenario();
      } else {
        filter.copy(all, row, counted);
      }
    }
    int size = spec.occurrence() ? counted.firstPart(table.size()) : table.size();
    EventSample built = new EventSample(spec, table.width(), size, table.cutoff());
    for (int row = 0; row < table.size(); row++) {
      built.addEvents(table, counted, row, -1);
      if (!spec.occurrence() && counted.firstPart(row) == counted.firstPart(row + 1)) {
        built.add(EMPTY, table, row, row);
      }
    }
    return spec.occurrence() ? built.rows.asEventsOf(built.scenarios) : built.rows;
  }

  /**
   * A row for each event of the scenarios that a scan kept, and then one for each tie cell. Of a
   * scenario above the threshold, only the event that was largest at the anchor is marked so, since
   * that is the one in the scan's sums.
   */
  static DistinctRows ofScan(TailSpec spec, double[] anchor, Sample near, TieCells ties) {
    Events counted = Objects.requireNonNullElseGet(near.matrix().events(), Events::new);
    Sample cells = ties.means();
    int events = counted.firstPart(near.size());
    EventSample built = new EventSample(spec, anchor.length, events + cells.size(), near.cutoff());
    for (int row = 0; row < near.size(); row++) {
      int above = near.above()[row] ? EventFilter.largest(counted, row, anchor) : -1;
      built.addEvents(near, counted, row, above);
    }
    double[] counts = new double[built.scenarios.length];
    Arrays.fill(counts, 1);
    System.arraycopy(ties.counts(), 0, counts, events, cells.size());
    for (int cell = 0; cell < cells.size(); cell++) {
      built.rows.matrix().add(cells.matrix(), cell);
      built.weigh(cells, cell, near.size() + cell);
    }
    return new DistinctRows(built.rows.asEventsOf(built.scenarios), counts);
  }

  private void addEvents(Sample from, Events counted, int row, int above) {
    for (int part = counted.firstPart(row); part < counted.firstPart(row + 1); part++) {
      rows.above()[rows.matrix().size()] = part == above;
      add(cells(counted, part), from, row, row);
    }
  }

  private Cells cells(Events from, int part) {
    int first = from.firstCell(part);
    int end = from.firstCell(part + 1);
    return new Cells(
        Kernels.gather(columnOfLine, Arrays.copyOfRange(from.lines(), first, end)),
        Arrays.copyOfRange(from.values(), first, end));
  }

  private void add(Cells cells, Sample from, int row, int scenario) {
    rows.matrix().add(cells);
    weigh(from, row, scenario);
  }

  /** Gives the last row the weights of its scenario. */
  private void weigh(Sample from, int row, int scenario) {
    int last = rows.matrix().size() - 1;
    rows.weights()[last] = from.weights()[row];
    rows.importanceWeights()[last] = from.importanceWeights()[row];
    scenarios[last] = scenario;
  }
}
