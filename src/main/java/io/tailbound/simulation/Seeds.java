package io.tailbound.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * Derives every stream of random numbers from one seed. Users rely on a seed to draw the same table
 * again, so the arithmetic here must not change.
 */
public final class Seeds {
  /** A table's seed keeps 49 of 64 bits, so that it fits the 15 digits that a spreadsheet holds. */
  private static final int DROPPED_BITS = 15;

  private Seeds() {}

  /** The generator of one block of a table. */
  public static UniformRandomProvider generator(long seed, long block) {
    SplitMix64 state = new SplitMix64(mix(seed, block));
    return new XoShiRo256PlusPlus(state.next(), state.next(), state.next(), state.next());
  }

  /**
   * The seed of one table of a study. Runs count from 1. Run 0 is the table for the truth, and a
   * negative run is a fresh sample on which mixes are checked.
   */
  public static long table(long studySeed, long rows, int run) {
    return mix(mix(studySeed, rows), run) >>> DROPPED_BITS;
  }

  private static long mix(long seed, long index) {
    return new SplitMix64(new SplitMix64(seed).next() + index).next();
  }
}
