package io.tailbound.engine;

import java.util.function.BooleanSupplier;

/** Some consecutive rows of a stored table, which one thread reads block by block. */
public interface BlockSource {
  /** The block that {@link #read} fills. */
  RowBlock block();

  /** Fills the block and calls the taker, until the rows end or the taker returns false. */
  void read(BooleanSupplier taker);
}
