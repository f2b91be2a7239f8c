package io.tailbound.parquet;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A file on this machine. Threads may share it, but interrupting one of them closes it for all.
 *
 * <p>The file is read and not mapped, because touching the map of a file that has since been cut
 * short can crash the JVM.
 */
public final class LocalInput implements ParquetInput {
  private final Path path;
  private final String name;
  private final BasicFileAttributes opened;
  private final FileChannel channel;
  private final @Nullable ChecksumFile checksums;

  private LocalInput(Path path, String name) throws IOException {
    this.path = path;
    this.name = name;
    // The attributes come first, so that a file replaced just now counts as changed.
    opened = Files.readAttributes(path, BasicFileAttributes.class);
    if (!opened.isRegularFile()) {
      throw new IOException("it is not a regular file");
    }
    channel = FileChannel.open(path);
    try {
      checksums = ChecksumFile.beside(path);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Opens a file, which messages call by its path. */
  public static LocalInput open(Path path) {
    return open(path, path.toString());
  }

  /** Opens a file, which messages call {@code name}. */
  public static LocalInput open(Path path, String name) {
    try {
      return new LocalInput(path, name);
    } catch (IOException e) {
      throw ReadErrors.of(name, e);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long length() {
    return opened.size();
  }

  @Override
  public String version() {
    return Long.toString(opened.lastModifiedTime().to(TimeUnit.NANOSECONDS))
        .concat(String.valueOf(opened.fileKey()));
  }

  @Override
  public boolean hasChanged() throws IOException {
    BasicFileAttributes now = Files.readAttributes(path, BasicFileAttributes.class);
    return now.size() != opened.size()
        || !now.lastModifiedTime().equals(opened.lastModifiedTime())
        || !Objects.equals(now.fileKey(), opened.fileKey());
  }

  @Override
  public void readFully(long position, ByteBuffer into) throws IOException {
    readFully(channel, position, into);
  }

  static void readFully(FileChannel channel, long position, ByteBuffer into) throws IOException {
    long next = position;
    while (into.hasRemaining()) {
      int read = channel.read(into, next);
      if (read < 0) {
        throw new EOFException("it ends at byte " + next);
      }
      next += read;
    }
  }

  @Override
  public boolean matchesChecksums(long from, long to) throws IOException {
    return checksums == null || checksums.matches(this, from, to);
  }

  @Override
  public boolean fillsDirectBuffers() {
    return true;
  }

  @Override
  public void close() {
    try (channel) {
      if (checksums != null) {
        checksums.close();
      }
    } catch (IOException e) {
      throw ReadErrors.of(name, e);
    }
  }
}
