package io.tailbound.engine;

import io.tailbound.engine.EventCells.Chunk;
import io.tailbound.table.Events;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Adds up the values of a long or Oasis table into one sparse row per scenario, by a counting sort.
 * The values of a scenario and line are added in ascending order, so the sums do not depend on the
 * order of the rows, on the threads or on the engine.
 */
public final class EventSums {
  /** The heap that a sum takes for each scenario. */
  public static final int BYTES_PER_SCENARIO = 2 * Integer.BYTES;

  /**
   * The scenarios are cut into at most so many bands. Values are sorted into bands first, and then
   * within each band, so that neither step writes all over the heap and misses the cache.
   */
  private static final int BANDS = 256;

  private final int[] starts;
  private final int[] ends;
  private final int[] lines;
  private final double[] values;
  private final Events[] events = new Events[BANDS];
  private volatile boolean overflowed;

  /**
   * One thread's values. The sum takes them away.
   *
   * @param scenarioOf the scenario that each code stands for; -1 to leave its values out
   * @param lineOf the same for the lines
   * @param tagOf the tag of each event's code; null if events are not kept
   */
  public record Part(
      EventCells cells, int[] scenarioOf, int[] lineOf, EventTag @Nullable [] tagOf) {}

  /** Runs tasks 0 to count - 1, perhaps side by side. */
  public interface Tasks {
    void run(int count, IntConsumer task);
  }

  /** A chunk in the order of its bands, each of which lies from its start up to the next. */
  private record Banded(Chunk chunk, int[] starts, EventTag @Nullable [] tagOf) {}

  private EventSums(int scenarios, int cells) {
    starts = new int[scenarios + 1];
    ends = new int[scenarios];
    lines = new int[cells];
    values = new double[cells];
    starts[scenarios] = cells;
  }

  /** The parts must have fewer than 2^31 values in all. */
  public static SparseRows of(List<Part> parts, int scenarios, Tasks tasks) {
    int shift = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(0, scenarios - 1) / BANDS);
    List<List<Banded>> ofParts = new ArrayList<>(Collections.nCopies(parts.size(), List.of()));
    tasks.run(parts.size(), i -> ofParts.set(i, band(parts.get(i), shift)));
    List<Banded> chunks = ofParts.stream().flatMap(List::stream).toList();
    int[] firstCells = new int[BANDS + 1];
    for (Banded banded : chunks) {
      Arrays.setAll(firstCells, band -> Math.addExact(firstCells[band], banded.starts[band]));
    }
    boolean keepsEvents = parts.stream().anyMatch(part -> part.tagOf() != null);
    EventSums sums = new EventSums(scenarios, firstCells[BANDS]);
    tasks.run(
        BANDS,
        band -> {
          int from = (int) Math.min(scenarios, (long) band << shift);
          int to = (int) Math.min(scenarios, (band + 1L) << shift);
          EventTag[] tags =
              keepsEvents ? new EventTag[firstCells[band + 1] - firstCells[band]] : null;
          sums.addUp(chunks, band, from, to, firstCells[band], tags);
        });
    return new SparseRows(
        sums.starts,
        sums.ends,
        sums.lines,
        sums.values,
        keepsEvents ? new BandedEvents(sums.events, shift) : null,
        sums.overflowed);
  }

  private static List<Banded> band(Part part, int shift) {
    List<Banded> all = new ArrayList<>();
    Chunk spare = new Chunk(0, false);
    for (Chunk chunk : part.cells().drain()) {
      int[] starts = new int[BANDS + 1];
      count(chunk, part, shift, starts);
      for (int band = 0; band < BANDS; band++) {
        starts[band + 1] += starts[band];
      }
      Chunk sorted =
          spare.values.length >= chunk.size ? spare : new Chunk(chunk.size, chunk.events != null);
      sortIntoBands(chunk, shift, starts.clone(), sorted);
      all.add(new Banded(sorted, starts, part.tagOf()));
      spare = chunk;
    }
    return all;
  }

  /** Turns the chunk's codes into numbers, and counts each band's values in the place after it. */
  private static void count(Chunk chunk, Part part, int shift, int[] counts) {
    int[] scenarioOf = part.scenarioOf();
    int[] lineOf = part.lineOf();
    for (int i = 0; i < chunk.size; i++) {
      int line = lineOf[chunk.lines[i]];
      int scenario = line < 0 ? -1 : scenarioOf[chunk.scenarios[i]];
      chunk.lines[i] = line;
      chunk.scenarios[i] = scenario;
      if (scenario >= 0) {
        counts[(scenario >> shift) + 1]++;
      }
    }
  }

  private static void sortIntoBands(Chunk chunk, int shift, int[] places, Chunk sorted) {
    for (int i = 0; i < chunk.size; i++) {
      int scenario = chunk.scenarios[i];
      if (scenario >= 0) {
        int place = places[scenario >> shift]++;
        sorted.scenarios[place] = scenario;
        sorted.lines[place] = chunk.lines[i];
        sorted.values[place] = chunk.values[i];
        if (sorted.events != null && chunk.events != null) {
          sorted.events[place] = chunk.events[i];
        }
      }
    }
  }

  /**
   * Makes the rows of one band, which holds the scenarios from one up to another.
   *
   * @param tags room for the tag of each of the band's values, if events are kept
   */
  private void addUp(
      List<Banded> chunks, int band, int from, int to, int firstCell, EventTag @Nullable [] tags) {
    chunks.forEach(banded -> count(banded.chunk, banded.starts[band], banded.starts[band + 1]));
    int next = firstCell;
    for (int scenario = from; scenario < to; scenario++) {
      starts[scenario] = next;
      next += ends[scenario];
      ends[scenario] = starts[scenario];
    }
    chunks.forEach(banded -> place(banded, band, tags, firstCell));
    if (tags != null) {
      events[band] = group(from, to, tags, firstCell);
    }
    LineSort sort = new LineSort();
    for (int scenario = from; scenario < to; scenario++) {
      ends[scenario] = sort.addUp(lines, values, starts[scenario], ends[scenario]);
    }
    if (sort.overflowed()) {
      overflowed = true;
    }
  }

  /** The events of some scenarios, whose values are placed but not yet added up. */
  private Events group(int from, int to, EventTag[] tags, int firstCell) {
    Events grouped = new Events();
    EventGrouper grouper = new EventGrouper();
    for (int scenario = from; scenario < to; scenario++) {
      for (int cell = starts[scenario]; cell < ends[scenario]; cell++) {
        grouper.add(tags[cell - firstCell], lines[cell], values[cell]);
      }
      grouper.endScenario(grouped);
    }
    if (grouper.overflowed()) {
      overflowed = true;
    }
    return grouped;
  }

  private void count(Chunk chunk, int from, int to) {
    for (int i = from; i < to; i++) {
      ends[chunk.scenarios[i]]++;
    }
  }

  private void place(Banded banded, int band, EventTag @Nullable [] tags, int firstCell) {
    Chunk chunk = banded.chunk;
    EventTag[] tagOf = banded.tagOf;
    int to = banded.starts[band + 1];
    for (int i = banded.starts[band]; i < to; i++) {
      int place = ends[chunk.scenarios[i]]++;
      lines[place] = chunk.lines[i];
      values[place] = chunk.values[i];
      if (tags != null && tagOf != null && chunk.events != null) {
        tags[place - firstCell] = tagOf[chunk.events[i]];
      }
    }
  }
}
