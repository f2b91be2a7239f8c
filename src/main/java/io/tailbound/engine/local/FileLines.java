package io.tailbound.engine.local;

import io.tailbound.source.CsvBlocks.FileLine;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/**
 * The lines of one block of a text file. A line ends at LF, CR or both, as in Spark's text reader.
 * A block holds the lines after the first LF at or beyond its start, up to the first at or beyond
 * its end, so each line is in just one block.
 */
final class FileLines implements Iterator<FileLine> {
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
      while (next < filled && buffer[next] != '\n' && buffer[next] != '\r') {
        next++;
      }
      line.write(buffer, from, next - from);
      if (next < filled) {
        next += buffer[next] == '\r' ? 1 : 0;
        passLineFeed();
        break;
      }
    }
    return new FileLine(line.toByteArray(), file, start, List.of());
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
