package io.tailbound.engine.spark;

import io.tailbound.engine.LineTallies;
import io.tailbound.engine.LongTally;
import io.tailbound.engine.RowBlock;
import io.tailbound.engine.ScenarioCodes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Queue;
import scala.Tuple2;

/**
 * Packs the values that a task reads from a long table into a few byte arrays for each partition of
 * the sums, so that the shuffle moves arrays and not rows. {@link PackedSums} reads them.
 */
final class CellPacker implements LongTally.Cells {
  /** An entry is a scenario's key, a line's number and a value. */
  private static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES + Double.BYTES;

  /** In place of a line, it says that the scenario exists, and that the value is a weight of it. */
  static final int WEIGHT = -1;

  /** The same, for a scenario whose rows differ in weight. */
  static final int CLASH = -2;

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

  /** Each full array joins the queue, with the number of its partition. */
  CellPacker(
      LongTally.Roles roles,
      RowBlock block,
      Map<String, Integer> chosen,
      int partitions,
      Queue<Tuple2<Integer, byte[]>> packed) {
    this.chosen = chosen;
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
  }

  @Override
  public void add(int scenario, int line, int event, double value) {
    if (line >= numbered) {
      numberNewLines();
    }
    if (lineOf[line] >= 0) {
      put(tally.scenarios().wholeKey(scenario), lineOf[line], value);
    }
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
    // Multiplying by 2^64 over the golden ratio spreads consecutive years evenly.
    long share = (key * 0x9E3779B97F4A7C15L) >>> Integer.SIZE;
    int partition = (int) ((share * pending.length) >>> Integer.SIZE);
    if (!pending[partition].putLong(key).putInt(line).putDouble(value).hasRemaining()) {
      flush(partition);
    }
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
