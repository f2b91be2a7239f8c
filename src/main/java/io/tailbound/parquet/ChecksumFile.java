package io.tailbound.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The checksums that Hadoop, and so Spark, writes beside a local file as {@code .NAME.crc}. They
 * are a header with the length of a span, and then the CRC-32 of each span of the file.
 */
final class ChecksumFile implements Closeable {
  /** "crc" and a zero byte. */
  private static final int MAGIC = 0x63726300;

  private static final int HEADER_BYTES = 8;

  /** The most bytes that are checked at a time. Hadoop's spans have 512. */
  private static final int STEP_BYTES = 1 << 20;

  private final FileChannel sums;
  private final long sumsBytes;
  private final int span;

  private ChecksumFile(FileChannel sums, int span) throws IOException {
    sumsBytes = sums.size();
    this.sums = sums;
    this.span = span;
  }

  /** The checksums of a file, or null. Hadoop too passes over any that it cannot make out. */
  static @Nullable ChecksumFile beside(Path file) throws IOException {
    Path path = file.resolveSibling("." + file.getFileName() + ".crc");
    if (!Files.isRegularFile(path) || !Files.isReadable(path)) {
      return null;
    }
    FileChannel sums = FileChannel.open(path);
    ChecksumFile opened = null;
    try {
      ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
      boolean known = sums.read(header, 0) == HEADER_BYTES && header.getInt(0) == MAGIC;
      int span = header.getInt(Integer.BYTES);
      opened = known && span > 0 && span <= STEP_BYTES ? new ChecksumFile(sums, span) : null;
      return opened;
    } finally {
      if (opened == null) {
        sums.close();
      }
    }
  }

  /** Whether the spans that hold a stretch of the file are as they were written. */
  boolean matches(ParquetInput file, long from, long to) throws IOException {
    if (sumsBytes != HEADER_BYTES + spansIn(file.length()) * Integer.BYTES) {
      return false;
    }
    long end = spansIn(to);
    int step = (int) Math.min(STEP_BYTES / span, end - from / span);
    byte[] bytes = new byte[step * span];
    CRC32 crc = new CRC32();
    for (long first = from / span; first < end; first += step) {
      int spans = (int) Math.min(step, end - first);
      int length = (int) Math.min((long) spans * span, file.length() - first * span);
      file.readFully(first * span, ByteBuffer.wrap(bytes, 0, length));
      ByteBuffer expected = ByteBuffer.allocate(spans * Integer.BYTES);
      LocalInput.readFully(sums, HEADER_BYTES + first * Integer.BYTES, expected);
      for (int i = 0; i < spans; i++) {
        crc.reset();
        crc.update(bytes, i * span, Math.min(span, length - i * span));
        if ((int) crc.getValue() != expected.getInt(i * Integer.BYTES)) {
          return false;
        }
      }
    }
    return true;
  }

  private long spansIn(long bytes) {
    return (bytes + span - 1) / span;
  }

  @Override
  public void close() throws IOException {
    sums.close();
  }
}
