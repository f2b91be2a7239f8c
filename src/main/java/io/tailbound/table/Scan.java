package io.tailbound.table;

import java.io.Serializable;

/**
 * One pass over a table, or over part of it. It is sent to the executors.
 *
 * @param <P> what one partition gives, of bounded size
 */
public interface Scan<P extends Serializable> extends Serializable {
  /** Whether the pass wants this partition. Others are not read, and give no part. */
  boolean reads(int partition, int partitions);

  Accumulator<P> start(int partition, int partitions);
}
