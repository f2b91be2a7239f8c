package io.tailbound.engine.spark;

import io.tailbound.engine.BadCell;
import io.tailbound.engine.BatchSink;
import io.tailbound.engine.RowShape;
import io.tailbound.table.Accumulator;
import io.tailbound.table.Scan;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A scan as bytes for Spark's tasks. It also encodes and decodes the parts that they return.
 *
 * @param <P> what one partition gives
 */
final class EncodedScan<P extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final RowShape shape;
  private final byte[] scan;

  /** Reads one partition into a sink. */
  interface Reader {
    void read(BatchSink sink) throws BadCell;
  }

  EncodedScan(RowShape shape, Scan<P> scan) {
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
      reader.read(new BatchSink(shape, accumulator, RunningTask::isKilled));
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
