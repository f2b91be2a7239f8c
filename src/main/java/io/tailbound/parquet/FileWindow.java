package io.tailbound.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A reused buffer that holds the stretch of a file that was read last. */
final class FileWindow {
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private @Nullable ParquetInput input;
  private long start;
  private int length;

  /**
   * The bytes of a file at a position, valid until the next call.
   *
   * @param wanted how many bytes to read if a read is needed; at least {@code needed}
   * @return a buffer with at least {@code needed} bytes remaining
   */
  ByteBuffer at(ParquetInput file, long position, int needed, int wanted) throws IOException {
    if (!file.equals(input) || position < start || position + needed > start + length) {
      input = null;
      boolean direct = file.fillsDirectBuffers() && file.readAhead() == 0;
      if (buffer.capacity() < wanted || buffer.isDirect() != direct) {
        int capacity = PageBuffer.withRoom(wanted);
        buffer = direct ? ByteBuffer.allocateDirect(capacity) : ByteBuffer.allocate(capacity);
      }
      file.readFully(position, buffer.clear().limit(wanted));
      input = file;
      start = position;
      length = wanted;
    }
    return buffer.limit(length).position((int) (position - start));
  }

  /** Makes the next call read the file afresh. */
  void forget() {
    input = null;
  }
}
