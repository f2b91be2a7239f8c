package io.tailbound.table;

/** Sums up one partition, batch by batch. */
public interface Accumulator<P> {
  /** Takes the next batch. Returns false when it wants no more. */
  boolean add(Batch batch);

  P finish();
}
