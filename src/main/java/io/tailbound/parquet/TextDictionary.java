package io.tailbound.parquet;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers the distinct texts that cursors meet, from 0 and in the order of meeting. One dictionary
 * may serve many row groups and files, so that a text has one code in all, but only one thread.
 */
public final class TextDictionary {
  private static final int FIRST_SLOTS = 64;

  private final List<byte[]> values = new ArrayList<>();

  /** A hash table with linear probing, at most half full. A slot holds a code plus 1, or 0. */
  private int[] slots = new int[FIRST_SLOTS];

  private int generation;

  /** Makes an empty dictionary. */
  public TextDictionary() {}

  /** The number of texts so far. Each was in a row that was read. */
  public int size() {
    return values.size();
  }

  /** The text of a code, as a new string. */
  public String text(int code) {
    return new String(values.get(code), StandardCharsets.UTF_8);
  }

  /** The bytes of a code, which must not be changed. */
  public byte[] bytes(int code) {
    return values.get(code);
  }

  /** Forgets all codes. Between reads, it bounds the memory for a column with few repeats. */
  public void clear() {
    values.clear();
    Arrays.fill(slots, 0);
    generation++;
  }

  /** Changes whenever the codes are forgotten. */
  int generation() {
    return generation;
  }

  /** The code of some UTF-8 bytes, which are added if they are new. */
  int code(byte[] bytes, int from, int length) {
    int slot = slotOf(bytes, from, from + length);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    values.add(Arrays.copyOfRange(bytes, from, from + length));
    slots[slot] = values.size();
    if (values.size() > slots.length / 2) {
      slots = new int[2 * slots.length];
      for (int code = 0; code < values.size(); code++) {
        byte[] value = values.get(code);
        slots[slotOf(value, 0, value.length)] = code + 1;
      }
    }
    return values.size() - 1;
  }

  /** The slot that holds these bytes, or else the empty one where they belong. */
  private int slotOf(byte[] bytes, int from, int to) {
    long hash = 0;
    for (int i = from; i < to; i++) {
      // Multiplying by 2^64 over the golden ratio mixes each byte into the upper bits.
      hash = (hash + bytes[i] + 1) * 0x9E3779B97F4A7C15L;
    }
    int mask = slots.length - 1;
    int slot = (int) (hash >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0) {
      byte[] value = values.get(slots[slot] - 1);
      if (Arrays.equals(value, 0, value.length, bytes, from, to)) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
