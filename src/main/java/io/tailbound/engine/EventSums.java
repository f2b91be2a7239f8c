package io.tailbound.engine;

import io.tailbound.engine.EventCells.Chunk;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Adds up the values of a long or Oasis table into one sparse row per scenario, by a counting sort.
 * The values of a scenario and line are added in ascending order, so the sums do not depend on the
 * order of the rows, on the threads or on the engine.
 */
public final class EventSums {
  /** The rows are added up in so many runs, which evens out the threads' work. */
  private static final int RUNS = 32;

  private final int[] starts;
  private final int[] ends;
  private final int[] lines;
  private final double[] values;

  /**
   * One thread's values. The sum takes them away.
   *
   * @param scenarioOf the scenario that each code stands for; -1 to leave its values out
   * @param lineOf the same for the lines
   */
  public record Part(EventCells cells, int[] scenarioOf, int[] lineOf) {}

  /** Runs tasks 0 to count - 1, perhaps side by side. */
  public interface Tasks {
    void run(int count, IntConsumer task);
  }

  private EventSums(int[] starts) {
    this.starts = starts;
    ends = new int[starts.length - 1];
    lines = new int[starts[ends.length]];
    values = new double[lines.length];
  }

  /** The heap that a sum takes for each scenario. */
  public static int bytesPerScenario(int parts) {
    return (parts + 2) * Integer.BYTES;
  }

  /** The parts must have fewer than 2^31 values in all. */
  public static SparseRows of(List<Part> parts, int scenarios, Tasks tasks) {
    List<List<Chunk>> chunks = parts.stream().map(part -> part.cells().drain()).toList();
    int[][] places = new int[parts.size()][scenarios];
    tasks.run(
        parts.size(), i -> chunks.get(i).forEach(chunk -> count(chunk, parts.get(i), places[i])));
    int[] starts = new int[scenarios + 1];
    for (int scenario = 0; scenario < scenarios; scenario++) {
      int next = starts[scenario];
      for (int[] ofPart : places) {
        int count = ofPart[scenario];
        ofPart[scenario] = next;
        next = Math.addExact(next, count);
      }
      starts[scenario + 1] = next;
    }
    EventSums sums = new EventSums(starts);
    tasks.run(
        parts.size(),
        i -> {
          chunks.get(i).forEach(chunk -> sums.place(chunk, places[i]));
          chunks.get(i).clear();
        });
    tasks.run(
        RUNS,
        run ->
            sums.addUp(
                (int) ((long) scenarios * run / RUNS), (int) (scenarios * (run + 1L) / RUNS)));
    return new SparseRows(starts, sums.ends, sums.lines, sums.values);
  }

  /** Turns the chunk's codes into numbers, and counts each scenario's values. */
  private static void count(Chunk chunk, Part part, int[] counts) {
    int[] scenarioOf = part.scenarioOf();
    int[] lineOf = part.lineOf();
    for (int i = 0; i < chunk.size; i++) {
      int line = lineOf[chunk.lines[i]];
      int scenario = line < 0 ? -1 : scenarioOf[chunk.scenarios[i]];
      chunk.lines[i] = line;
      chunk.scenarios[i] = scenario;
      if (scenario >= 0) {
        counts[scenario]++;
      }
    }
  }

  private void place(Chunk chunk, int[] places) {
    for (int i = 0; i < chunk.size; i++) {
      int scenario = chunk.scenarios[i];
      if (scenario >= 0) {
        int place = places[scenario]++;
        lines[place] = chunk.lines[i];
        values[place] = chunk.values[i];
      }
    }
  }

  private void addUp(int from, int to) {
    LineSort sort = new LineSort();
    for (int scenario = from; scenario < to; scenario++) {
      sort.sort(lines, values, starts[scenario], starts[scenario + 1]);
      ends[scenario] = merge(starts[scenario], starts[scenario + 1]);
    }
  }

  /** Leaves one sum for each line of a sorted row, unless it is 0. Returns where they end. */
  private int merge(int from, int to) {
    int stored = from;
    int next = from;
    while (next < to) {
      int line = lines[next];
      int end = next + 1;
      while (end < to && lines[end] == line) {
        end++;
      }
      if (end - next > 2) { // Two values have the same sum in either order.
        Arrays.sort(values, next, end);
      }
      double sum = values[next++];
      while (next < end) {
        sum += values[next++];
      }
      if (sum != 0) {
        lines[stored] = line;
        values[stored++] = sum;
      }
    }
    return stored;
  }
}
