package io.tailbound.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** An open file that can be read at any position. */
public interface ParquetInput extends Closeable {

  /** What error messages call the file. */
  String name();

  /** The file's length in bytes when it was opened. */
  long length();

  /** Tells this file from an earlier or later one of the same name: its time of change, say. */
  String version();

  /**
   * Whether the file has changed since it was opened. It is asked after each row group.
   *
   * @throws IOException if the file is gone
   */
  boolean hasChanged() throws IOException;

  /**
   * Fills what remains of a buffer, which has an array unless {@link #fillsDirectBuffers}.
   *
   * @throws java.io.EOFException if the file ends first
   */
  void readFully(long position, ByteBuffer into) throws IOException;

  /**
   * Whether a stretch agrees with any checksums that are kept outside the file. It is asked of all
   * that is used and that no page's own checksum covers.
   */
  default boolean matchesChecksums(long from, long to) throws IOException {
    return true;
  }

  /** Whether reading into a direct buffer saves a copy. */
  default boolean fillsDirectBuffers() {
    return false;
  }

  /**
   * The fewest bytes that are worth a read. Above 0, as suits an object store, each cursor keeps a
   * buffer of up to this size beside its page.
   */
  default int readAhead() {
    return 0;
  }
}
