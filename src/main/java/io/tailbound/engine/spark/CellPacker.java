package io.tailbound.engine.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.engine.EventCodes;
import io.tailbound.engine.LineTallies;
import io.tailbound.engine.LongTally;
import io.tailbound.engine.RowBlock;
import io.tailbound.engine.ScenarioCodes;
import io.tailbound.layout.EventGroups;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.apache.spark.TaskContext;
import scala.Tuple2;

/**
 * Packs the values that a task reads from a long table into a few byte arrays for each partition of
 * the sums, so that the shuffle moves arrays and not rows. {@link PackedSums} reads them.
 */
final class CellPacker implements LongTally.Cells {
  /**
   * An entry is a scenario's key, a line's number and a value. Where events are kept, a long
   * follows that identifies the value's tag.
   */
  private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES + Double.BYTES;

  /** In place of a line, it says that the scenario exists, and that the value is a weight of it. */
  static final int WEIGHT = -1;

  /** The same, for a scenario whose rows differ in weight. */
  static final int CLASH = -2;

  /**
   * In place of a line, it says that the key identifies a tag. The value is the number of its
   * labels, and the names of its event and occurrence follow, each as a length and UTF-8.
   */
  static final int TAG = -3;

  /** The arrays that a task is filling take about this many bytes in all. */
  private static final int PENDING_BYTES = 1 << 24;

  private static final int LEAST_ENTRIES = 64;
  private static final int MOST_ENTRIES = 1 << 14;

  private final LongTally tally;
  private final Map<String, Integer> chosen;
  private final Queue<Tuple2<Integer, byte[]>> packed;
  private final ByteBuffer[] pending;

  /** The number of the line that each of the task's codes stands for, or -1 if it is left out. */
  private int[] lineOf = {};

  private int numbered;

  private final Map<List<String>, Integer> groups;

  /** An event's code plus this identifies its tag among those of all tasks. */
  private long firstTag = (long) TaskContext.getPartitionId() << Integer.SIZE;

  /** For each event's code, the partition that was last sent its tag, plus 1; or 0. */
  private int[] sentTo = {};

  /**
   * Each full array joins the queue, with the number of its partition.
   *
   * @param groups the number of each combination of labels, if events are kept
   */
  CellPacker(
      LongTally.Roles roles,
      RowBlock block,
      Map<String, Integer> chosen,
      Map<List<String>, Integer> groups,
      int partitions,
      Queue<Tuple2<Integer, byte[]>> packed) {
    this.chosen = chosen;
    this.groups = groups;
    this.packed = packed;
    tally = new LongTally(roles, block, this);
    int entries =
        Math.max(LEAST_ENTRIES, Math.min(MOST_ENTRIES, PENDING_BYTES / ENTRY_BYTES / partitions));
    pending = new ByteBuffer[partitions];
    Arrays.setAll(pending, partition -> open(new byte[entries * ENTRY_BYTES]));
  }

  static ByteBuffer open(byte[] entries) {
    return ByteBuffer.wrap(entries).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Takes the rows that the block now holds. */
  void addBlock() {
    tally.add();
    EventCodes events = tally.events();
    if (events != null && events.limitMemory()) {
      firstTag += sentTo.length;
      sentTo = new int[0];
    }
  }

  @Override
  public void add(int scenario, int line, int event, double value) {
    if (line >= numbered) {
      numberNewLines();
    }
    if (lineOf[line] < 0) {
      return;
    }
    long key = tally.scenarios().wholeKey(scenario);
    EventCodes events = tally.events();
    if (events == null) {
      put(key, lineOf[line], value);
      return;
    }
    int partition = partitionOf(key, pending.length);
    sendTag(events, event, partition);
    withRoom(partition, ENTRY_BYTES + Long.BYTES)
        .putLong(key)
        .putInt(lineOf[line])
        .putDouble(value)
        .putLong(firstTag + event);
  }

  private void sendTag(EventCodes events, int code, int partition) {
    if (code >= sentTo.length) {
      sentTo = Arrays.copyOf(sentTo, events.size() + events.size() / 2);
    }
    if (sentTo[code] == partition + 1) {
      return;
    }
    sentTo[code] = partition + 1;
    byte[] event = events.event(code).event().getBytes(UTF_8);
    byte[] occurrence = events.event(code).occurrence().getBytes(UTF_8);
    withRoom(partition, ENTRY_BYTES + 2 * Integer.BYTES + event.length + occurrence.length)
        .putLong(firstTag + code)
        .putInt(TAG)
        .putDouble(EventGroups.number(groups, events.labels(code)))
        .putInt(event.length)
        .put(event)
        .putInt(occurrence.length)
        .put(occurrence);
  }

  /** Packs each scenario that was met, with or without a loss, and all that is pending. */
  void finish() {
    ScenarioCodes scenarios = tally.scenarios();
    scenarios
        .seen()
        .forEach(
            code ->
                put(
                    scenarios.wholeKey(code),
                    scenarios.clashes(code) ? CLASH : WEIGHT,
                    scenarios.weight(code)));
    for (int partition = 0; partition < pending.length; partition++) {
      flush(partition);
    }
  }

  private void numberNewLines() {
    LineTallies lines = tally.tallies();
    if (lines.lines() > lineOf.length) {
      lineOf = Arrays.copyOf(lineOf, 2 * lines.lines());
    }
    for (; numbered < lines.lines(); numbered++) {
      lineOf[numbered] = chosen.getOrDefault(lines.name(numbered), -1);
    }
  }

  private void put(long key, int line, double value) {
    withRoom(partitionOf(key, pending.length), ENTRY_BYTES)
        .putLong(key)
        .putInt(line)
        .putDouble(value);
  }

  static int partitionOf(long key, int partitions) {
    // Multiplying by 2^64 over the golden ratio spreads consecutive years evenly.
    long share = (key * 0x9E3779B97F4A7C15L) >>> Integer.SIZE;
    return (int) ((share * partitions) >>> Integer.SIZE);
  }

  /** A partition's pending array, with room for so many more bytes. */
  private ByteBuffer withRoom(int partition, int bytes) {
    if (pending[partition].remaining() < bytes) {
      flush(partition);
      if (pending[partition].capacity() < bytes) {
        pending[partition] = open(new byte[bytes]);
      }
    }
    return pending[partition];
  }

  private void flush(int partition) {
    ByteBuffer entries = pending[partition];
    if (entries.position() > 0) {
      byte[] bytes = new byte[entries.position()];
      entries.flip().get(bytes).clear();
      packed.add(new Tuple2<>(partition, bytes));
    }
  }
}
