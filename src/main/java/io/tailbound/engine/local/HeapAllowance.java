package io.tailbound.engine.local;

import java.util.concurrent.atomic.AtomicLong;

/** The bytes of the heap that the local engine's copy of one table may still take. */
final class HeapAllowance {
  private final AtomicLong left;

  HeapAllowance(long bytes) {
    left = new AtomicLong(bytes);
  }

  /** An allowance of the same size, for an attempt that may be given up. */
  HeapAllowance copy() {
    return new HeapAllowance(left.get());
  }

  HeapAllowance times(int factor) {
    return new HeapAllowance(factor * left.get());
  }

  void take(long bytes) {
    require(tryTake(bytes));
  }

  /** Whether there was room. Once there has been none, there never is. */
  boolean tryTake(long bytes) {
    return left.addAndGet(-bytes) >= 0;
  }

  /** Gives up at once on a copy of this size, in place of finding out at the end of a long read. */
  void requireRoomFor(long bytes) {
    require(bytes <= left.get());
  }

  private static void require(boolean fits) {
    if (!fits) {
      throw new NeedsSpark("a copy of the table does not fit in the heap");
    }
  }
}
