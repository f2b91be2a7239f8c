package io.tailbound.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;

/** Reads a local file as an object store's client would: into arrays only, and ahead. */
final class RemoteInput implements ParquetInput {
  private final LocalInput file;
  private final int readAhead;
  long reads;
  long bytes;

  RemoteInput(LocalInput file, int readAhead) {
    this.file = file;
    this.readAhead = readAhead;
  }

  @Override
  public void readFully(long position, ByteBuffer into) throws IOException {
    reads++;
    bytes += into.remaining();
    int start = into.arrayOffset() + into.position();
    file.readFully(position, ByteBuffer.wrap(into.array(), start, into.remaining()));
  }

  @Override
  public int readAhead() {
    return readAhead;
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long length() {
    return file.length();
  }

  @Override
  public String version() {
    return file.version();
  }

  @Override
  public boolean hasChanged() throws IOException {
    return file.hasChanged();
  }

  @Override
  public void close() {
    file.close();
  }
}
