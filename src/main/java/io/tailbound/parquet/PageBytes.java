package io.tailbound.parquet;

import static io.tailbound.parquet.FormatException.require;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A stretch of a decompressed page that is taken from the front, and never past its end. */
final class PageBytes {
  private final ByteBuffer buffer;
  private final int end;
  private int position;

  /** {@code buffer} comes from a {@link PageBuffer}. */
  PageBytes(ByteBuffer buffer, int start, int end) {
    this.buffer = buffer;
    this.end = end;
    position = start;
  }

  /** The whole page, in which the other methods give positions. */
  ByteBuffer buffer() {
    return buffer;
  }

  int remaining() {
    return end - position;
  }

  /** Passes over some bytes, and returns the position of the first. */
  int take(long bytes) throws FormatException {
    require(bytes >= 0 && bytes <= end - position, "a page ends too soon");
    int start = position;
    position += (int) bytes;
    return start;
  }

  /** Takes some bytes as a stretch of their own. */
  PageBytes split(int bytes) throws FormatException {
    int start = take(bytes);
    return new PageBytes(buffer, start, start + bytes);
  }

  /** Takes some bytes as a little-endian buffer, for a bulk copy. */
  ByteBuffer slice(long bytes) throws FormatException {
    return buffer.slice(take(bytes), (int) bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** What remains, to be read without moving on here. */
  PageBytes peek() {
    return new PageBytes(buffer, position, end);
  }

  int int32() throws FormatException {
    return buffer.getInt(take(Integer.BYTES));
  }

  int unsignedByte() throws FormatException {
    return buffer.get(take(1)) & 0xff;
  }

  /** Takes an unsigned number of up to 32 bits, stored as 7 bits in each byte (ULEB128). */
  int varint() throws FormatException {
    int value = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += 7) {
      int next = unsignedByte();
      value |= (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new FormatException("a count is too long");
  }
}
