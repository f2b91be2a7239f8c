package io.tailbound.engine.spark;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;

/**
 * The local disk as {@code stall:/path}, for the tests in src/test/python/cluster. It lets them
 * catch a process in the middle of a scan or a write. The first process to get there takes the
 * test's file "scan" or "write" in the folder {@code fs.stall.gates}, renames it to "scan.PID" or
 * "write.PID", and waits until that is deleted.
 */
public final class StallingFileSystem extends RawLocalFileSystem {
  private static final Duration LONGEST_STALL = Duration.ofMinutes(10);
  private static final Duration POLL = Duration.ofMillis(50);

  @Override
  public URI getUri() {
    return URI.create("stall:///");
  }

  @Override
  public String getScheme() {
    return "stall";
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    // The class is named in text, since this one is loaded where the jar cannot be seen.
    String scan = "io.tailbound.engine.spark.EncodedScan";
    boolean inScan =
        StackWalker.getInstance()
            .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(scan)));
    if (inScan) {
      stall("scan");
    }
    return super.open(file, bufferSize);
  }

  @Override
  public FSDataOutputStream create(
      Path file,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    FSDataOutputStream out =
        super.create(file, overwrite, bufferSize, replication, blockSize, progress);
    if (file.getName().equals("report.html")) {
      stall("write");
    }
    return out;
  }

  private void stall(String name) throws IOException {
    java.nio.file.Path gate = java.nio.file.Path.of(getConf().get("fs.stall.gates"), name);
    java.nio.file.Path taken = gate.resolveSibling(name + "." + ProcessHandle.current().pid());
    try {
      Files.move(gate, taken);
      for (long i = 0; i < LONGEST_STALL.dividedBy(POLL) && Files.exists(taken); i++) {
        Thread.sleep(POLL.toMillis());
      }
    } catch (NoSuchFileException ignored) {
      // No test waits here, or another process came first.
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }
}
