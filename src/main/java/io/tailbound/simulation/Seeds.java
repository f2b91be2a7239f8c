package io.tailbound.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** Derives every stream of random numbers from one seed. A change here changes every table. */
public final class Seeds {
  /** Keeps a table's seed within the 15 digits that a spreadsheet holds. */
  private static final int DROPPED_BITS = 15;

  private Seeds() {}

  /** The generator of one block of a table. */
  static UniformRandomProvider generator(long seed, long block) {
    SplitMix64 state = new SplitMix64(mix(seed, block));
    return new XoShiRo256PlusPlus(state.next(), state.next(), state.next(), state.next());
  }

  /** The seed of one table of a study. Runs count from 1; other numbers name its other tables. */
  public static long table(long studySeed, long rows, int run) {
    return mix(mix(studySeed, rows), run) >>> DROPPED_BITS;
  }

  private static long mix(long seed, long index) {
    return new SplitMix64(new SplitMix64(seed).next() + index).next();
  }
}
