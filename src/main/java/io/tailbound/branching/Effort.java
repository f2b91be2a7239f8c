package io.tailbound.branching;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An allowance of work, counted in multiplications and not in seconds, so that the same input gives
 * the same mix on any machine. The time limit ends every allowance.
 */
final class Effort {
  private final @Nullable Effort parent;
  private final BooleanSupplier expired;
  private final double allowed;
  private double spent;

  /** An allowance that only the time limit ends. */
  Effort(BooleanSupplier expired) {
    this(null, expired, Double.POSITIVE_INFINITY);
  }

  private Effort(@Nullable Effort parent, BooleanSupplier expired, double allowed) {
    this.parent = parent;
    this.expired = expired;
    this.allowed = allowed;
  }

  /** A part of this allowance. */
  Effort upTo(double work) {
    return new Effort(this, expired, work);
  }

  void spend(double work) {
    spent += work;
    if (parent != null) {
      parent.spend(work);
    }
  }

  double spent() {
    return spent;
  }

  boolean isOver() {
    return spent > allowed || (parent == null ? expired.getAsBoolean() : parent.isOver());
  }
}
