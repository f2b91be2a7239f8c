package io.tailbound.engine.spark;

import io.tailbound.parquet.ParquetInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** A file on any Hadoop file system, for one thread. */
final class HadoopInput implements ParquetInput {
  /**
   * Enough for a whole column of a usual row group. The columns are then read one after the other
   * from one stream, as parquet-java reads them, which saves an object store a request a page.
   */
  private static final int READ_AHEAD_BYTES = 128 << 20;

  private final String name;
  private final FileSystem system;
  private final FileStatus opened;
  private final FSDataInputStream stream;

  HadoopInput(Path path, String name, Configuration settings) throws IOException {
    this.name = name;
    system = path.getFileSystem(settings);
    opened = system.getFileStatus(path);
    stream = system.open(path);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long length() {
    return opened.getLen();
  }

  @Override
  public String version() {
    return String.valueOf(opened.getModificationTime());
  }

  @Override
  public boolean hasChanged() throws IOException {
    FileStatus now = system.getFileStatus(opened.getPath());
    return now.getLen() != length() || now.getModificationTime() != opened.getModificationTime();
  }

  @Override
  public void readFully(long position, ByteBuffer into) throws IOException {
    stream.seek(position);
    stream.readFully(into.array(), into.arrayOffset() + into.position(), into.remaining());
    into.position(into.limit());
  }

  @Override
  public int readAhead() {
    return READ_AHEAD_BYTES;
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
