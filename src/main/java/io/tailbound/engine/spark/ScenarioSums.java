package io.tailbound.engine.spark;

import java.util.BitSet;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Turns the sorted event rows of one partition into scenarios. See {@link Reshape#sum}. */
final class ScenarioSums implements Iterator<Row> {
  private static final int LINE = 0;
  private static final int VALUE = 1;
  private static final int WEIGHT = 2;
  static final int FIRST_KEY = 3;

  private final Iterator<Row> events;
  private final Map<String, Integer> indices;
  private final double[] sums;
  private final BitSet touched = new BitSet();
  private final int afterKeys;
  private final @Nullable EventPacker packer;
  private @Nullable Row pending;

  ScenarioSums(
      Iterator<Row> events,
      int keys,
      Map<String, Integer> indices,
      EventPacker.@Nullable Plan packing) {
    afterKeys = FIRST_KEY + keys;
    packer = packing == null ? null : new EventPacker(packing);
    this.events = events;
    this.indices = indices;
    sums = new double[indices.size()];
    pending = events.hasNext() ? events.next() : null;
  }

  @Override
  public boolean hasNext() {
    return pending != null;
  }

  @Override
  public Row next() {
    Row first = pending;
    if (first == null) {
      throw new NoSuchElementException();
    }
    Double weight = null;
    boolean clash = false;
    Row event = first;
    while (event != null && sameScenario(first, event)) {
      add(event);
      if (!event.isNullAt(WEIGHT)) {
        clash |= weight != null && weight != event.getDouble(WEIGHT);
        weight = event.getDouble(WEIGHT);
      }
      event = events.hasNext() ? events.next() : null;
    }
    pending = event;
    int[] lines = touched.stream().filter(line -> sums[line] != 0).toArray();
    return Reshape.row(
        lines,
        drain(lines),
        weight,
        first.get(FIRST_KEY),
        clash ? keys(first) : null,
        packer == null ? null : packer.endScenario());
  }

  private void add(Row event) {
    Integer index = event.isNullAt(LINE) ? null : indices.get(event.getString(LINE));
    if (index != null) {
      sums[index] += event.getDouble(VALUE);
      touched.set(index);
      if (packer != null) {
        packer.add(event, index, event.getDouble(VALUE));
      }
    }
  }

  private double[] drain(int[] lines) {
    double[] values = new double[lines.length];
    for (int i = 0; i < lines.length; i++) {
      values[i] = sums[lines[i]];
      sums[lines[i]] = 0;
    }
    touched.clear();
    return values;
  }

  private boolean sameScenario(Row first, Row second) {
    for (int key = FIRST_KEY; key < afterKeys; key++) {
      if (!Objects.deepEquals(first.get(key), second.get(key))) {
        return false;
      }
    }
    return true;
  }

  private String keys(Row event) {
    return IntStream.range(FIRST_KEY, afterKeys)
        .mapToObj(key -> String.valueOf(event.get(key)))
        .collect(Collectors.joining(", "));
  }
}
