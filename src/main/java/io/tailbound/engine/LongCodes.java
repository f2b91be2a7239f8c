package io.tailbound.engine;

import java.util.Arrays;

/** Numbers distinct longs from 0, in the order in which they are met. It serves one thread. */
public final class LongCodes {
  /** Values from 0 up to here, as years mostly are, index a table and need no hashing. */
  private static final int MOST_DIRECT = 1 << 22;

  private static final int FIRST_SLOTS = 16;

  /** Each small value's code plus 1, or 0. */
  private int[] direct = {};

  /** The same for other values, in a hash table with linear probing that is at most half full. */
  private int[] slots = new int[FIRST_SLOTS];

  private long[] values = new long[FIRST_SLOTS];
  private int size;
  private int hashed;

  public int size() {
    return size;
  }

  public long value(int code) {
    return values[code];
  }

  /** The value's code, which is the next one if the value is new. */
  public int code(long value) {
    if (value >= 0 && value < direct.length && direct[(int) value] != 0) {
      return direct[(int) value] - 1;
    }
    return value >= 0 && value < MOST_DIRECT ? addDirect((int) value) : hashedCode(value);
  }

  /** The code of two ints together. They are the high and the low half of its value. */
  public int code(int high, int low) {
    return code(((long) high << Integer.SIZE) | Integer.toUnsignedLong(low));
  }

  /** Replaces each of the first so many highs by its code together with the low beside it. */
  void pair(int[] highs, int[] lows, int count) {
    int before = 0;
    for (int i = 0; i < count; i++) {
      // The rows of one scenario or event mostly lie together, and then need no hashing.
      boolean repeats = i > 0 && highs[i] == before && lows[i] == lows[i - 1];
      before = highs[i];
      highs[i] = repeats ? highs[i - 1] : code(before, lows[i]);
    }
  }

  /** For each code, how many of the values are below its own. */
  public int[] ranks() {
    int[] ranks = new int[size];
    if (hashed == 0) {
      int rank = 0;
      for (int entry : direct) {
        if (entry != 0) {
          ranks[entry - 1] = rank++;
        }
      }
      return ranks;
    }
    long[] sorted = Arrays.copyOf(values, size);
    Arrays.sort(sorted);
    for (int rank = 0; rank < size; rank++) {
      ranks[code(sorted[rank])] = rank;
    }
    return ranks;
  }

  private int addDirect(int value) {
    if (value >= direct.length) {
      direct = Arrays.copyOf(direct, 2 * Integer.highestOneBit(value | 1));
    }
    direct[value] = append(value) + 1;
    return size - 1;
  }

  private int hashedCode(long value) {
    int slot = slotOf(value);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    slots[slot] = append(value) + 1;
    if (++hashed > slots.length / 2) {
      int[] old = slots;
      slots = new int[2 * old.length];
      for (int entry : old) {
        if (entry != 0) {
          slots[slotOf(values[entry - 1])] = entry;
        }
      }
    }
    return size - 1;
  }

  private int append(long value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    values[size] = value;
    return size++;
  }

  /** The slot that holds the value, or else the empty one where it belongs. */
  private int slotOf(long value) {
    int mask = slots.length - 1;
    int slot = (int) (mixed(value) >>> Long.numberOfLeadingZeros(mask));
    while (slots[slot] != 0 && values[slots[slot] - 1] != value) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  /**
   * Stafford's mixer, as in SplitMix64. One multiplication would not do: a shuffle chooses its
   * partitions by such a product, so the keys of one partition would crowd into a few slots.
   */
  public static long mixed(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    return (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
  }
}
