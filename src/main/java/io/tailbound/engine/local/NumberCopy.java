package io.tailbound.engine.local;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.tailbound.engine.BatchSink;
import io.tailbound.input.InputException;
import io.tailbound.source.NumberRow;
import io.tailbound.storage.StorageFaults;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The checked numbers of a wide table that is slow to parse. They are kept in the heap while there
 * is room, and then in a temporary file, which goes when this is closed or the process ends.
 */
final class NumberCopy implements AutoCloseable {
  /** About how many numbers are kept together. */
  private static final int STRETCH = 1 << 17;

  private final int width;
  private final HeapAllowance room;
  private @Nullable FileChannel file;
  private long fileBytes;

  /** The width is the count of the lines and any weight. */
  NumberCopy(int width, HeapAllowance room) {
    this.width = width;
    this.room = room;
  }

  /** Consecutive rows. One thread adds them and finishes, and then any may read them. */
  final class Rows implements LocalRunner.Piece {
    private final List<Supplier<double[]>> stretches = new ArrayList<>();
    private double[] pending = new double[width * Math.max(1, STRETCH / width)];
    private int filled;
    private long count;

    void add(List<@Nullable Object> row) {
      if (filled == pending.length) {
        keepPending();
      }
      if (row instanceof NumberRow numbers) {
        numbers.copyTo(pending, filled);
        filled += width;
      } else {
        for (Object cell : row) {
          pending[filled++] = cell instanceof Double number ? number : Double.NaN;
        }
      }
      count++;
    }

    Rows finish() {
      keepPending();
      pending = new double[0];
      return this;
    }

    long count() {
      return count;
    }

    @Override
    public boolean read(BatchSink sink) {
      for (Supplier<double[]> stretch : stretches) {
        if (!send(stretch.get(), sink)) {
          return false;
        }
      }
      return true;
    }

    private void keepPending() {
      stretches.add(keep(Arrays.copyOf(pending, filled)));
      filled = 0;
    }
  }

  @Override
  public synchronized void close() {
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException ignored) {
      // Nothing in the file is needed any more.
    }
  }

  private static boolean send(double[] values, BatchSink sink) {
    double[][] columns = sink.batch().numbers();
    for (int next = 0; next < values.length; ) {
      int rows = Math.min(sink.batch().capacity(), (values.length - next) / columns.length);
      for (int row = 0; row < rows; row++) {
        for (double[] column : columns) {
          column[row] = values[next++];
        }
      }
      if (!sink.send(rows)) {
        return false;
      }
    }
    return true;
  }

  private Supplier<double[]> keep(double[] values) {
    return room.tryTake((long) Double.BYTES * values.length) ? () -> values : store(values);
  }

  private synchronized Supplier<double[]> store(double[] values) {
    int count = values.length;
    long start = fileBytes;
    ByteBuffer bytes = buffer(count);
    bytes.asDoubleBuffer().put(values);
    try {
      if (file == null) {
        file =
            FileChannel.open(Files.createTempFile("tailbound-", ""), READ, WRITE, DELETE_ON_CLOSE);
      }
      while (bytes.hasRemaining()) {
        fileBytes += file.write(bytes, fileBytes);
      }
    } catch (IOException e) {
      throw refusal(e);
    }
    FileChannel written = file;
    return () -> load(written, start, count);
  }

  private static double[] load(FileChannel file, long start, int count) {
    ByteBuffer bytes = buffer(count);
    try {
      while (bytes.hasRemaining()) {
        if (file.read(bytes, start + bytes.position()) < 0) {
          throw new EOFException("the copy is cut short");
        }
      }
    } catch (IOException e) {
      throw refusal(e);
    }
    double[] values = new double[count];
    bytes.flip().asDoubleBuffer().get(values);
    return values;
  }

  private static ByteBuffer buffer(int numbers) {
    return ByteBuffer.allocate(Double.BYTES * numbers).order(ByteOrder.nativeOrder());
  }

  private static InputException refusal(IOException cause) {
    Threads.stopIfInterrupted();
    return new InputException(
        ("The table does not fit in the heap, and its copy cannot be kept in %s (%s). Name another"
                + " folder with -Djava.io.tmpdir, or raise TAILBOUND_MEMORY.")
            .formatted(System.getProperty("java.io.tmpdir"), StorageFaults.detail(cause)));
  }
}
