package io.tailbound.storage;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;

/** The local disk as {@code flaky:/path}, which fails as Azure's connector does. */
public final class FlakyFileSystem extends RawLocalFileSystem {
  private static final AtomicInteger FAULTS_LEFT = new AtomicInteger();
  private static volatile BiPredicate<String, String> failing = (operation, name) -> false;
  private static volatile int status;

  /** Fails so many of the requests that match, by their operation and their file's name. */
  static void fail(int times, int httpStatus, BiPredicate<String, String> requests) {
    FAULTS_LEFT.set(times);
    status = httpStatus;
    failing = requests;
  }

  static int faultsLeft() {
    return FAULTS_LEFT.get();
  }

  @Override
  public URI getUri() {
    return URI.create("flaky:///");
  }

  @Override
  public String getScheme() {
    return "flaky";
  }

  @Override
  public FileStatus[] listStatus(Path folder) throws IOException {
    request("list", folder);
    return super.listStatus(folder);
  }

  @Override
  public FileStatus getFileStatus(Path file) throws IOException {
    request("find", file);
    FileStatus real = super.getFileStatus(file);
    // The local status would look its owner up by a file: URI.
    return new FileStatus(
        real.getLen(), real.isDirectory(), 1, 1 << 25, real.getModificationTime(), real.getPath());
  }

  /** The rename takes effect, and its answer is lost. */
  @Override
  public boolean rename(Path from, Path to) throws IOException {
    boolean done = super.rename(from, to);
    request("rename", to);
    return done;
  }

  /** Gives a few bytes at a time, so that a read can fail in the middle of a small file. */
  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    FSDataInputStream in = super.open(file, bufferSize);
    return new FSDataInputStream(
        new FSInputStream() {
          @Override
          public int read() throws IOException {
            return in.read();
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            if (in.getPos() > 0) {
              request("read", file);
            }
            return in.read(into, offset, Math.min(length, 4));
          }

          @Override
          public void seek(long position) throws IOException {
            in.seek(position);
          }

          @Override
          public long getPos() throws IOException {
            return in.getPos();
          }

          @Override
          public boolean seekToNewSource(long position) {
            return false;
          }

          @Override
          public void close() throws IOException {
            in.close();
          }
        });
  }

  private static void request(String operation, Path file) throws IOException {
    if (failing.test(operation, file.getName())
        && FAULTS_LEFT.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
      throw new IOException(
          "Operation failed: \"No.\", %s, GET, /%s?sig=hush".formatted(status, file.getName()));
    }
  }
}
