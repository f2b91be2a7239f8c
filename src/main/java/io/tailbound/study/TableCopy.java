package io.tailbound.study;

import io.tailbound.input.InputException;
import io.tailbound.input.Numbers;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Batch;
import io.tailbound.table.Events;
import io.tailbound.table.Scan;
import io.tailbound.table.ScenarioTable;
import io.tailbound.table.SparseBatch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies a table into the driver's heap. A first pass counts it, so no array has to grow. */
final class TableCopy {
  private static final int BYTES_PER_CELL = Integer.BYTES + Double.BYTES;

  /** A row's start, weight and running weight, and its loss under each mix of a pass. */
  private static final int BYTES_PER_ROW = 24 + HeldRows.MIXES_PER_PASS * Double.BYTES;

  /** An event's name and marks, and the room that its arrays leave as they double. */
  private static final int BYTES_PER_EVENT = 96;

  /** Partitions are fetched in groups of this size, well within Spark's limit on results. */
  private static final long BYTES_PER_GROUP = 1 << 27;

  private static final long MOST_ENTRIES = Integer.MAX_VALUE - 8;
  private static final int MEGABYTE = 1 << 20;

  private TableCopy() {}

  /** Refuses a table that would take more than so many bytes. */
  static HeldRows of(ScenarioTable table, long room) {
    List<Count> counts = table.run(new Counting());
    Count total = new Count();
    counts.forEach(total::add);
    check(table, total, room);
    Filling whole = new Filling(total);
    for (int from = 0, to = 0; from < counts.size(); from = to) {
      for (long bytes = 0; to < counts.size() && bytes < BYTES_PER_GROUP; to++) {
        bytes += counts.get(to).bytes();
      }
      Count[] group = counts.subList(from, to).toArray(Count[]::new);
      table.run(new Copying(from, group)).forEach(whole::append);
    }
    return whole.finish();
  }

  private static void check(ScenarioTable table, Count total, long room) {
    String refusal = null;
    if (total.rows == 0 || (total.weighted && !total.hasWeight)) {
      refusal = "it has no scenario with a weight above 0, so a study has none to draw.";
    } else if (total.sharesPeriods) {
      refusal =
          "its samples share periods, so they cannot be drawn one by one as a study draws them. Use a table with one sample of each period.";
    } else if (Math.max(total.rows, Math.max(total.cells, total.eventCells)) > MOST_ENTRIES) {
      refusal =
          "a study holds at most %s scenarios, and as many cells that are not 0. Use fewer scenarios or lines."
              .formatted(Numbers.count(MOST_ENTRIES));
    } else if (total.bytes() > room) {
      refusal =
          "a study holds it in the driver's heap, where it needs %s MB and may take %s MB, which is half. Raise TAILBOUND_MEMORY or --driver-memory, or use fewer scenarios."
              .formatted(
                  Numbers.count(total.bytes() / MEGABYTE + 1), Numbers.count(room / MEGABYTE));
    }
    if (refusal != null) {
      throw new InputException(table.name() + ": " + refusal);
    }
  }

  /** The size and the kind of a partition, or of a whole table. */
  private static final class Count implements Serializable {
    private static final long serialVersionUID = 1L;
    private long rows;
    private long cells;
    private long eventParts;
    private long eventCells;
    private boolean weighted;
    private boolean hasWeight;
    private boolean hasEvents;
    private boolean sparse;
    private boolean sharesPeriods;
    private long lastPeriod;

    long bytes() {
      return rows * BYTES_PER_ROW
          + (cells + 2 * eventCells) * BYTES_PER_CELL
          + eventParts * BYTES_PER_EVENT;
    }

    void add(Count other) {
      rows += other.rows;
      cells += other.cells;
      eventParts += other.eventParts;
      eventCells += other.eventCells;
      weighted |= other.weighted;
      hasWeight |= other.hasWeight;
      hasEvents |= other.hasEvents;
      sparse |= other.sparse;
      sharesPeriods |= other.sharesPeriods;
    }

    void add(Batch batch) {
      double[] weights = batch.weights();
      long[] periods = batch.periods();
      weighted = weights != null;
      for (int row = 0; row < batch.size(); row++, rows++) {
        hasWeight |= weights != null && weights[row] > 0;
        if (periods != null) {
          sharesPeriods |= rows > 0 && periods[row] == lastPeriod;
          lastPeriod = periods[row];
        }
      }
      if (batch instanceof SparseBatch stored) {
        addCells(stored);
      } else {
        for (double[] column : batch.dense().columns()) {
          cells += Arrays.stream(column, 0, batch.size()).filter(value -> value != 0).count();
        }
      }
    }

    private void addCells(SparseBatch batch) {
      sparse = true;
      cells += batch.starts()[batch.size()];
      Events events = batch.events();
      if (events != null) {
        hasEvents = true;
        eventParts += events.firstPart(batch.size());
        eventCells += events.firstCell(events.firstPart(batch.size()));
      }
    }
  }

  private record Counting() implements Scan<Count> {
    @Override
    public boolean reads(int partition, int partitions) {
      return true;
    }

    @Override
    public Accumulator<Count> start(int partition, int partitions) {
      Count count = new Count();
      return new Accumulator<>() {
        @Override
        public boolean add(Batch batch) {
          count.add(batch);
          return true;
        }

        @Override
        public Count finish() {
          return count;
        }
      };
    }
  }

  /** Copies some consecutive partitions, whose counts are known. */
  private record Copying(int first, Count[] counts) implements Scan<HeldRows> {
    @Override
    public boolean reads(int partition, int partitions) {
      return partition >= first && partition < first + counts.length;
    }

    @Override
    public Accumulator<HeldRows> start(int partition, int partitions) {
      return new Filling(counts[partition - first]);
    }
  }

  /** Fills arrays of a counted size, from batches or from copies of partitions. */
  private static final class Filling implements Accumulator<HeldRows> {
    private final HeldRows held;
    private int rows;
    private int cells;

    Filling(Count count) {
      held =
          new HeldRows(
              new int[(int) count.rows + 1],
              new int[(int) count.cells],
              new double[(int) count.cells],
              count.weighted ? new double[(int) count.rows] : null,
              count.hasEvents ? new Events() : null,
              !count.sparse);
    }

    @Override
    public boolean add(Batch batch) {
      if (batch instanceof SparseBatch sparse) {
        append(
            new HeldRows(
                Arrays.copyOf(sparse.starts(), batch.size() + 1),
                sparse.lines(),
                sparse.values(),
                batch.weights(),
                sparse.events(),
                false));
        return true;
      }
      addWeights(batch.weights(), batch.size());
      double[][] columns = batch.dense().columns();
      for (int row = 0; row < batch.size(); row++) {
        for (int line = 0; line < columns.length; line++) {
          if (columns[line][row] != 0) {
            held.lines()[cells] = line;
            held.values()[cells++] = columns[line][row];
          }
        }
        held.starts()[++rows] = cells;
      }
      return true;
    }

    void append(HeldRows more) {
      addWeights(more.weights(), more.size());
      int added = more.starts()[more.size()];
      System.arraycopy(more.lines(), 0, held.lines(), cells, added);
      System.arraycopy(more.values(), 0, held.values(), cells, added);
      Events from = more.events();
      Events to = held.events();
      for (int row = 0; row < more.size(); row++) {
        held.starts()[++rows] = cells + more.starts()[row + 1];
        if (from != null && to != null) {
          to.addScenario(from, row);
        }
      }
      cells += added;
    }

    private void addWeights(double @Nullable [] weights, int size) {
      if (weights != null) {
        System.arraycopy(weights, 0, held.weights(), rows, size);
      }
    }

    @Override
    public HeldRows finish() {
      if (rows != held.size() || cells != held.values().length) {
        throw new InputException("The scenarios changed while they were being read.");
      }
      return held;
    }
  }
}
