package io.tailbound.engine.spark;

import io.tailbound.engine.EventCells;
import io.tailbound.engine.EventSums;
import io.tailbound.engine.LongCodes;
import io.tailbound.engine.SparseRows;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import scala.Tuple2;

/** Adds up what {@link CellPacker} has sent to one partition, into the rows of its scenarios. */
final class PackedSums {
  private final LongCodes keys = new LongCodes();
  private final EventCells cells = new EventCells(bytes -> {}, false);
  private final BitSet weighed = new BitSet();
  private final BitSet clashes = new BitSet();
  private double[] weights = {};

  private PackedSums() {}

  /** The rows have the columns of {@link Reshape#schema}, and are in the order of their keys. */
  static Iterator<Row> of(Iterator<Tuple2<Integer, byte[]>> packed, int lines) {
    PackedSums sums = new PackedSums();
    packed.forEachRemaining(pack -> sums.add(CellPacker.open(pack._2())));
    return sums.rows(lines);
  }

  private void add(ByteBuffer entries) {
    while (entries.hasRemaining()) {
      int scenario = keys.code(entries.getLong());
      int line = entries.getInt();
      double value = entries.getDouble();
      if (line >= 0) {
        cells.add(scenario, line, 0, value);
      } else {
        weigh(scenario, value, line == CellPacker.CLASH);
      }
    }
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
            List.of(new EventSums.Part(cells, ranks, IntStream.range(0, lines).toArray(), null)),
            ranks.length,
            (count, task) -> IntStream.range(0, count).forEach(task));
    return IntStream.range(0, codes.length).mapToObj(at -> row(sums, at, codes[at])).iterator();
  }

  private Row row(SparseRows sums, int scenario, int code) {
    int from = sums.starts()[scenario];
    int to = sums.ends()[scenario];
    return RowFactory.create(
        Arrays.copyOfRange(sums.lines(), from, to),
        Arrays.copyOfRange(sums.values(), from, to),
        weights[code],
        keys.value(code),
        clashes.get(code) ? Long.toString(keys.value(code)) : null);
  }
}
