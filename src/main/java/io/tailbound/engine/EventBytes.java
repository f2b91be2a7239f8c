package io.tailbound.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.layout.EventGroups;
import io.tailbound.table.Events;
import java.io.Serializable;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * One scenario's events as bytes, in Spark's copies and in a prepared table. They are stored in
 * users' files: never change their form.
 *
 * <p>Part follows part, in little-endian order. Each has three ints: the number of its labels among
 * the {@link EventGroups}, the length of its event's name, and its number of cells. Then come the
 * name in UTF-8, and for each cell its line as an int and its value as a double.
 *
 * @param conditions the conditions that the labels of each number meet
 */
public record EventBytes(long[] conditions) implements Serializable {
  private static final int HEAD_BYTES = 3 * Integer.BYTES;
  private static final int CELL_BYTES = Integer.BYTES + Double.BYTES;

  static EventBytes of(EventGroups groups) {
    return new EventBytes(groups.conditions().stream().mapToLong(Long::longValue).toArray());
  }

  /**
   * The bytes of a scenario whose parts hold the numbers of their labels in place of conditions.
   */
  public static byte[] encode(Events events, int scenario) {
    int first = events.firstPart(scenario);
    int end = events.firstPart(scenario + 1);
    byte[][] names = new byte[end - first][];
    long size = (long) CELL_BYTES * (events.firstCell(end) - events.firstCell(first));
    for (int part = first; part < end; part++) {
      names[part - first] = events.event(part).getBytes(UTF_8);
      size += HEAD_BYTES + names[part - first].length;
    }
    byte[] bytes = new byte[Math.toIntExact(size)];
    ByteBuffer out = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (int part = first; part < end; part++) {
      int from = events.firstCell(part);
      int to = events.firstCell(part + 1);
      byte[] name = names[part - first];
      out.putInt((int) events.conditions(part)).putInt(name.length).putInt(to - from).put(name);
      for (int cell = from; cell < to; cell++) {
        out.putInt(events.lines()[cell]).putDouble(events.values()[cell]);
      }
    }
    return bytes;
  }

  /** Checks a scenario of a table with so many lines, and adds it. */
  void decode(byte[] bytes, int lines, Events to) throws BadCell {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    try {
      while (in.hasRemaining()) {
        int labels = in.getInt();
        int length = in.getInt();
        int cells = in.getInt();
        if ((labels | length | cells) < 0
            || labels >= conditions.length
            || length > in.remaining()) {
          throw malformed();
        }
        String name = new String(bytes, in.position(), length, UTF_8);
        in.position(in.position() + length);
        decodeCells(in, cells, lines, to);
        to.endPart(name, conditions[labels]);
      }
    } catch (BufferUnderflowException cutShort) {
      throw malformed();
    }
    to.endScenario();
  }

  static BadCell malformed() {
    return new BadCell(BadCell.EVENTS, "", BadCell.UNKNOWN_ROW);
  }

  private static void decodeCells(ByteBuffer in, int cells, int lines, Events to) throws BadCell {
    int last = -1;
    for (int cell = 0; cell < cells; cell++) {
      int line = in.getInt();
      double value = in.getDouble();
      if (line <= last || line >= lines) {
        throw malformed();
      }
      if (!Double.isFinite(value)) {
        throw new BadCell(line, String.valueOf(value), BadCell.UNKNOWN_ROW);
      }
      to.addCell(line, value);
      last = line;
    }
  }
}
