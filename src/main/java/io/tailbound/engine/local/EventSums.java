package io.tailbound.engine.local;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.LongToIntFunction;
import java.util.stream.IntStream;

/**
 * Collects the rows of a long or Oasis table, and adds them up into one sparse row per scenario.
 * The values of a scenario and line are added in ascending order, as on Spark, so the sums do not
 * depend on the order of the rows or on the engine.
 */
final class EventSums {
  /** The heap that one event takes: its scenario, line and value. */
  private static final int EVENT_BYTES = Long.BYTES + Integer.BYTES + Double.BYTES;

  /** Arrays are indexed by an int, and grow by half at a time. */
  private static final int MOST_ENTRIES = 1 << 30;

  private final HeapAllowance heap;
  private long[] scenarios = {};
  private int[] lines = {};
  private double[] values = {};
  private int size;

  EventSums(HeapAllowance heap) {
    this.heap = heap;
  }

  /** The scenario and the line are codes of the caller's, which {@link #sum} has it translate. */
  void add(long scenario, int line, double value) {
    if (size == values.length) {
      int capacity = reserve(size + size / 2 + 64L, size, EVENT_BYTES);
      scenarios = Arrays.copyOf(scenarios, capacity);
      lines = Arrays.copyOf(lines, capacity);
      values = Arrays.copyOf(values, capacity);
    }
    scenarios[size] = scenario;
    lines[size] = line;
    values[size++] = value;
  }

  /**
   * Adds up the events.
   *
   * @param scenarioOf each scenario's number, below {@code count}; -1 to leave its events out
   * @param lineOf each line's number, below {@code lineCount}; -1 to leave its events out
   */
  SparseRows sum(LongToIntFunction scenarioOf, long count, int[] lineOf, int lineCount) {
    int[] starts = new int[reserve(count + 1, 0, Integer.BYTES)];
    IntUnaryOperator scenario = event -> scenarioOf.applyAsInt(scenarios[event]);
    IntUnaryOperator line = event -> lineOf[lines[event]];
    int[] kept =
        IntStream.range(0, size)
            .filter(e -> line.applyAsInt(e) >= 0 && scenario.applyAsInt(e) >= 0)
            .toArray();
    int[] order = sortedBy(sortedBy(kept, line, lineCount), scenario, (int) count);

    int[] sumLines = new int[order.length];
    double[] sums = new double[order.length];
    int stored = 0;
    int next = 0;
    while (next < order.length) {
      int row = scenario.applyAsInt(order[next]);
      int column = line.applyAsInt(order[next]);
      // The cell's values are put where the sums have not yet reached, sorted there, and added.
      int end = stored;
      while (next < order.length
          && scenario.applyAsInt(order[next]) == row
          && line.applyAsInt(order[next]) == column) {
        sums[end++] = values[order[next++]];
      }
      Arrays.sort(sums, stored, end);
      for (int i = stored + 1; i < end; i++) {
        sums[stored] += sums[i];
      }
      sumLines[stored++] = column;
      starts[row + 1]++;
    }
    Arrays.parallelPrefix(starts, Integer::sum);
    return new SparseRows(starts, sumLines, sums);
  }

  /** A counting sort. It keeps the order of equal keys, so sorting twice sorts by two keys. */
  private static int[] sortedBy(int[] events, IntUnaryOperator key, int keys) {
    int[] places = new int[keys + 1];
    for (int event : events) {
      places[key.applyAsInt(event) + 1]++;
    }
    Arrays.parallelPrefix(places, Integer::sum);
    int[] sorted = new int[events.length];
    for (int event : events) {
      sorted[places[key.applyAsInt(event)]++] = event;
    }
    return sorted;
  }

  private int reserve(long entries, int held, int bytesEach) {
    if (entries > MOST_ENTRIES) {
      throw new NeedsSpark("the table has too many rows or scenarios to add up in the heap");
    }
    heap.take((entries - held) * bytesEach);
    return (int) entries;
  }
}
