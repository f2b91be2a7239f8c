package io.tailbound.spark;

import io.tailbound.table.Accumulator;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A scan on its way to the tasks, and their parts on the way back.
 *
 * @param <P> what one partition gives
 */
final class Pass<P extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Shape shape;
  private final byte[] scan;

  /** Reads one partition into a feed. */
  interface Reader {
    void read(Feed feed) throws BadCell;
  }

  Pass(Shape shape, Scan<P> scan) {
    this.shape = shape;
    this.scan = Bytes.encode(scan);
  }

  /** Runs in a task. Returns no bytes for a partition that the scan does not read. */
  byte[] run(int partition, int partitions, Reader reader) {
    Scan<?> copy = (Scan<?>) Bytes.decode(scan);
    if (!copy.reads(partition, partitions)) {
      return new byte[0];
    }
    Accumulator<? extends Serializable> accumulator = copy.start(partition, partitions);
    try {
      reader.read(new Feed(shape, accumulator));
    } catch (BadCell cell) {
      return Bytes.encode(cell);
    }
    return Bytes.encode(accumulator.finish());
  }

  /** Runs on the driver. Throws the first bad cell, in partition order. */
  @SuppressWarnings("unchecked") // the bytes are those of run
  List<P> parts(List<byte[]> results) throws BadCell {
    List<P> parts = new ArrayList<>();
    for (byte[] result : results) {
      if (result.length > 0) {
        Object part = Bytes.decode(result);
        if (part instanceof BadCell cell) {
          throw cell;
        }
        parts.add((P) part);
      }
    }
    return parts;
  }
}
