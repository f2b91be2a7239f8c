package io.tailbound.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The values that one thread has read from a long or Oasis table, each with the caller's codes of
 * its scenario, its line and any event. They are kept in chunks, so that none is copied as they
 * grow.
 */
public final class EventCells implements LongTally.Cells {
  /** The heap that a value takes, here and then among the sums. */
  public static final int BYTES_EACH = 3 * Integer.BYTES + 2 * Double.BYTES;

  /** What it takes besides where events are kept, with room for their arrays to have doubled. */
  private static final int EVENT_BYTES_EACH = 3 * Integer.BYTES + 2 * Double.BYTES;

  private static final int FIRST_CHUNK = 1 << 8;

  /** A chunk's arrays stay below the size that some collectors give regions of their own. */
  private static final int LARGEST_CHUNK = 60_000;

  private final LongConsumer heap;
  private final List<Chunk> chunks = new ArrayList<>();
  private final boolean keepsEvents;
  private Chunk last = new Chunk(0, false);

  /** The first so many of the arrays' entries are filled. */
  static final class Chunk {
    final int[] scenarios;
    final int[] lines;
    final double[] values;
    final int @Nullable [] events;
    int size;

    Chunk(int capacity, boolean keepsEvents) {
      events = keepsEvents ? new int[capacity] : null;
      scenarios = new int[capacity];
      lines = new int[capacity];
      values = new double[capacity];
    }
  }

  /** The heap is told of the bytes that are about to be taken, and may throw. */
  public EventCells(LongConsumer heap, boolean keepsEvents) {
    this.keepsEvents = keepsEvents;
    this.heap = heap;
  }

  @Override
  public void add(int scenario, int line, int event, double value) {
    if (last.size == last.values.length) {
      grow();
    }
    Chunk chunk = last;
    chunk.scenarios[chunk.size] = scenario;
    chunk.lines[chunk.size] = line;
    if (chunk.events != null) {
      chunk.events[chunk.size] = event;
    }
    chunk.values[chunk.size++] = value;
  }

  public long size() {
    return chunks.stream().mapToLong(chunk -> chunk.size).sum();
  }

  /** Hands over the chunks, and is then empty. */
  List<Chunk> drain() {
    List<Chunk> all = new ArrayList<>(chunks);
    chunks.clear();
    last = new Chunk(0, false);
    return all;
  }

  private void grow() {
    int capacity = Math.min(LARGEST_CHUNK, Math.max(FIRST_CHUNK, 2 * last.size));
    heap.accept((long) capacity * (BYTES_EACH + (keepsEvents ? EVENT_BYTES_EACH : 0)));
    last = new Chunk(capacity, keepsEvents);
    chunks.add(last);
  }
}
