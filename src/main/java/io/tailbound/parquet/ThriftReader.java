package io.tailbound.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TTransport;
import shaded.parquet.org.apache.thrift.transport.TTransportException;

/**
 * Feeds a stretch of a file to parquet-java's parsers of footers and page headers.
 *
 * <p>The library's own entry point, {@code format.Util}, allocates a list of whatever length a
 * corrupt file claims. It also starts the logging system, which takes longer than a small solve.
 */
final class ThriftReader extends TTransport {
  /** Far more columns, row groups or keys than any file has. */
  private static final int MAX_LIST = 1 << 20;

  /** Thrift's own limit on a message. */
  private static final int MAX_TEXT = 100 << 20;

  private final ParquetInput input;
  private final FileWindow window;
  private final long end;
  private final int step;
  private long position;
  private ByteBuffer bytes = ByteBuffer.allocate(0);

  private ThriftReader(ParquetInput input, FileWindow window, long start, long end, int step) {
    this.input = input;
    this.window = window;
    this.end = end;
    this.step = step;
    position = start;
  }

  /**
   * Parses a structure that lies between two positions.
   *
   * @param step how many bytes to read at a time
   * @return the position after the structure
   */
  static long parse(
      TBase<?, ?> structure, ParquetInput input, FileWindow window, long start, long end, int step)
      throws IOException {
    ThriftReader reader = new ThriftReader(input, window, start, end, step);
    long room = end - start;
    try {
      structure.read(
          new TCompactProtocol(reader, Math.min(room, MAX_TEXT), Math.min(room, MAX_LIST)));
    } catch (TException | RuntimeException | StackOverflowError e) {
      // Thrift skips unknown fields by recursion, so corrupt bytes can overflow the stack.
      if (e.getCause() instanceof IOException failedRead) {
        throw failedRead;
      }
      throw new FormatException("the metadata at byte " + start + " cannot be parsed", e);
    }
    return reader.position;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws TTransportException {
    if (!bytes.hasRemaining()) {
      checkReadBytesAvailable(1);
      try {
        bytes = window.at(input, position, 1, (int) Math.min(step, end - position));
      } catch (IOException e) {
        throw new TTransportException(e);
      }
    }
    checkReadBytesAvailable(length);
    int count = Math.min(length, bytes.remaining());
    if (count == 1) {
      into[offset] = bytes.get();
    } else {
      bytes.get(into, offset, count);
    }
    position += count;
    return count;
  }

  @Override
  public void checkReadBytesAvailable(long count) throws TTransportException {
    if (count < 0 || count > end - position) {
      throw new TTransportException("The structure runs past its end");
    }
  }

  @Override
  public TConfiguration getConfiguration() {
    return TConfiguration.DEFAULT;
  }

  @Override
  public void updateKnownMessageSize(long size) {}

  @Override
  public boolean isOpen() {
    return true;
  }

  @Override
  public void open() {}

  @Override
  public void close() {}

  @Override
  public void write(byte[] from, int offset, int length) {
    throw new UnsupportedOperationException("The file is open for reading");
  }
}
