package io.tailbound.engine.spark;

import io.tailbound.table.Accumulator;
import io.tailbound.table.Scan;
import java.io.Serializable;

/**
 * A scan of one of several equal runs of the partitions. In order, the shares give all its parts.
 */
record ScanShare<P extends Serializable>(Scan<P> scan, int share, int shares) implements Scan<P> {
  @Override
  public boolean reads(int partition, int partitions) {
    return (long) partition * shares / partitions == share && scan.reads(partition, partitions);
  }

  @Override
  public Accumulator<P> start(int partition, int partitions) {
    return scan.start(partition, partitions);
  }
}
