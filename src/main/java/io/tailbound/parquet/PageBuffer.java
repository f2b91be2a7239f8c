package io.tailbound.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A reused array for a decompressed page. */
final class PageBuffer {
  /** The largest page in bytes. It leaves room for the padding within an array's largest size. */
  static final int MAX_BYTES = 2_000_000_000;

  private ByteBuffer bytes = ByteBuffer.allocate(0);

  /**
   * A little-endian buffer of at least this size, whose contents are undefined. It is padded so
   * that a whole long can be read at any of its bytes.
   */
  ByteBuffer reserve(int size) {
    if (bytes.capacity() < size + Long.BYTES) {
      bytes = ByteBuffer.allocate(withRoom(size)).order(ByteOrder.LITTLE_ENDIAN);
    }
    return bytes.clear();
  }

  /** A little more than a size, since the pages of a column differ by a few bytes. */
  static int withRoom(int size) {
    return size + size / 32 + 64;
  }
}
