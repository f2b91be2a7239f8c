package io.tailbound.engine.local;

import io.tailbound.source.CsvBlocks.FileLine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/**
 * The lines of one block of a text file. A line ends at LF, CR or both, as in Spark's text reader.
 * A block holds the lines after the first LF at or beyond its start, up to the first at or beyond
 * its end, so each line is in just one block.
 */
final class FileLines implements Iterator<FileLine> {
  private static final VarHandle WORDS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final InputStream in;
  private final String file;
  private final long start;
  private final long end;
  private final byte[] buffer = new byte[1 << 16];
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private int next;
  private int filled;

  /** The place in the file of the buffer's first byte. */
  private long offset;

  private boolean ended;

  /** The stream is at the block's start. */
  FileLines(InputStream in, String file, long start, long end) {
    this.in = in;
    this.file = file;
    this.start = start;
    this.end = end;
    offset = start;
    if (start > 0) {
      while (available() && buffer[next] != '\n') {
        next++;
      }
      passLineFeed();
    }
  }

  @Override
  public boolean hasNext() {
    return !ended && available();
  }

  @Override
  public FileLine next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    line.reset();
    while (available()) {
      int from = next;
      next = lineEnd(from);
      if (next < filled) {
        byte[] bytes = endLine(from);
        next += buffer[next] == '\r' ? 1 : 0;
        passLineFeed();
        return new FileLine(bytes, file, start, List.of());
      }
      line.write(buffer, from, next - from);
    }
    return new FileLine(line.toByteArray(), file, start, List.of());
  }

  /** The line that ends at the next byte. Only one that spans two reads is copied twice. */
  private byte[] endLine(int from) {
    if (line.size() == 0) {
      return Arrays.copyOfRange(buffer, from, next);
    }
    line.write(buffer, from, next - from);
    return line.toByteArray();
  }

  /** Where the buffer's next LF or CR is, or else its end. */
  private int lineEnd(int from) {
    int at = from;
    while (at <= filled - Long.BYTES) {
      // A byte below 14 borrows in the subtraction, so it and perhaps later ones are marked.
      long word = (long) WORDS.get(buffer, at);
      long marks = (word - 0x0e0e0e0e0e0e0e0eL) & ~word & 0x8080808080808080L;
      if (marks == 0) {
        at += Long.BYTES;
        continue;
      }
      at += Long.numberOfTrailingZeros(marks) >>> 3;
      if (endsLine(at)) {
        return at;
      }
      at++;
    }
    while (at < filled && !endsLine(at)) {
      at++;
    }
    return at;
  }

  private boolean endsLine(int at) {
    return buffer[at] == '\n' || buffer[at] == '\r';
  }

  private void passLineFeed() {
    if (available() && buffer[next] == '\n') {
      ended = offset + next >= end;
      next++;
    }
  }

  private boolean available() {
    if (next == filled) {
      Threads.stopIfInterrupted();
      offset += filled;
      next = 0;
      try {
        filled = in.readNBytes(buffer, 0, buffer.length);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return next < filled;
  }
}
