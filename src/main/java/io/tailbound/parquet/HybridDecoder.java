package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Decodes levels and dictionary indices in bulk. Parquet stores them as a mix of runs of one value
 * and runs of bit-packed values, which it calls the RLE/bit-packing hybrid.
 */
final class HybridDecoder {
  private final ByteBuffer page;
  private final PageBytes runs;
  private final int width;

  /** The values that remain in the current run. */
  private long left;

  private boolean packed;
  private int repeated;
  private long bit;

  /** {@code width} is the bits of one value. */
  HybridDecoder(PageBytes runs, int width) throws FormatException {
    require(width <= Integer.SIZE, "a page has an impossible bit width");
    this.runs = runs;
    this.width = width;
    page = runs.buffer();
  }

  /** Passes over the next values if one run shows that they all equal {@code value}. */
  boolean skipRun(int value, int count) throws FormatException {
    if (left == 0) {
      nextRun();
    }
    if (packed || repeated != value || left < count) {
      return false;
    }
    left -= count;
    return true;
  }

  void read(int[] to, int count) throws FormatException {
    int done = 0;
    while (done < count) {
      if (left == 0) {
        nextRun();
      }
      int end = done + (int) Math.min(left, count - done);
      if (packed) {
        unpack(to, done, end);
      } else {
        Arrays.fill(to, done, end, repeated);
      }
      left -= end - done;
      done = end;
    }
  }

  private void unpack(int[] to, int from, int end) {
    long mask = (1L << width) - 1;
    long at = bit;
    for (int i = from; i < end; i++) {
      to[i] = (int) ((page.getLong((int) (at >>> 3)) >>> (at & 7)) & mask);
      at += width;
    }
    bit = at;
  }

  private void nextRun() throws FormatException {
    int header = runs.varint();
    packed = (header & 1) == 1;
    left = Integer.toUnsignedLong(header) >> 1;
    if (packed) {
      // The header counts groups of eight values. Some writers cut the last group short.
      int bytes = (int) Math.min(left * width, runs.remaining());
      left = width == 0 ? left * 8 : bytes * 8L / width;
      bit = runs.take(bytes) * 8L;
    } else {
      int bytes = (width + 7) / 8;
      repeated = (int) (page.getLong(runs.take(bytes)) & ((1L << (8 * bytes)) - 1));
    }
    require(left > 0, "a page has an empty run");
  }
}
