package io.tailbound.engine.spark;

import io.tailbound.engine.EventCells;
import io.tailbound.engine.EventSums;
import io.tailbound.engine.EventTag;
import io.tailbound.engine.LongCodes;
import io.tailbound.engine.SparseRows;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import scala.Tuple2;

/** Adds up what {@link CellPacker} has sent to one partition, into the rows of its scenarios. */
final class PackedSums {
  private final LongCodes keys = new LongCodes();
  private final boolean hasEvents;
  private final EventCells cells;
  private final LongCodes tagIds = new LongCodes();
  private EventTag[] tags = {};
  private final BitSet weighed = new BitSet();
  private final BitSet clashes = new BitSet();
  private double[] weights = {};

  private PackedSums(boolean hasEvents) {
    this.hasEvents = hasEvents;
    cells = new EventCells(bytes -> {}, hasEvents);
  }

  /** The rows have the columns of {@link Reshape#schema}, and are in the order of their keys. */
  static Iterator<Row> of(Iterator<Tuple2<Integer, byte[]>> packed, int lines, boolean hasEvents) {
    PackedSums sums = new PackedSums(hasEvents);
    packed.forEachRemaining(pack -> sums.add(CellPacker.open(pack._2())));
    return sums.rows(lines);
  }

  private void add(ByteBuffer entries) {
    while (entries.hasRemaining()) {
      long key = entries.getLong();
      int line = entries.getInt();
      double value = entries.getDouble();
      if (line >= 0) {
        cells.add(keys.code(key), line, hasEvents ? tagIds.code(entries.getLong()) : 0, value);
      } else if (line == CellPacker.TAG) {
        define(tagIds.code(key), new EventTag(text(entries), text(entries), (long) value));
      } else {
        weigh(keys.code(key), value, line == CellPacker.CLASH);
      }
    }
  }

  private void define(int code, EventTag tag) {
    if (code >= tags.length) {
      tags = Arrays.copyOf(tags, 2 * tagIds.size());
    }
    tags[code] = tag;
  }

  private static String text(ByteBuffer entries) {
    byte[] bytes = new byte[entries.getInt()];
    entries.get(bytes);
    return bytes.length == 0 ? "" : new String(bytes, StandardCharsets.UTF_8);
  }

  private void weigh(int scenario, double weight, boolean clash) {
    if (scenario >= weights.length) {
      weights = Arrays.copyOf(weights, 2 * keys.size());
    }
    if (clash || (weighed.get(scenario) && weights[scenario] != weight)) {
      clashes.set(scenario);
    }
    weighed.set(scenario);
    weights[scenario] = weight;
  }

  private Iterator<Row> rows(int lines) {
    int[] ranks = keys.ranks();
    int[] codes = new int[ranks.length];
    IntStream.range(0, ranks.length).forEach(code -> codes[ranks[code]] = code);
    SparseRows sums =
        EventSums.of(
            List.of(
                new EventSums.Part(
                    cells, ranks, IntStream.range(0, lines).toArray(), hasEvents ? tags : null)),
            ranks.length,
            (count, task) -> IntStream.range(0, count).forEach(task));
    return IntStream.range(0, codes.length).mapToObj(at -> row(sums, at, codes[at])).iterator();
  }

  private Row row(SparseRows sums, int scenario, int code) {
    int from = sums.starts()[scenario];
    int to = sums.ends()[scenario];
    return Reshape.row(
        Arrays.copyOfRange(sums.lines(), from, to),
        Arrays.copyOfRange(sums.values(), from, to),
        weights[code],
        keys.value(code),
        clashes.get(code) ? Long.toString(keys.value(code)) : null,
        sums.events() == null ? null : sums.events().encode(scenario));
  }
}
