package io.tailbound.problem;

import java.io.Serializable;

/**
 * A smooth, convex, falling loss of the portfolio's result: the utility with its sign turned. The
 * objective {@code max-utility} minimises its mean. It runs on the executors.
 */
public interface Utility extends Serializable {
  /** The loss, -U(result). */
  double loss(double result);

  /** The first derivative of the loss. */
  double slope(double result);

  /** The second derivative of the loss; never negative. */
  double curvature(double result);

  /** The result at which the holder is ruined. The loss is asked for only above it. */
  default double ruin() {
    return Double.NEGATIVE_INFINITY;
  }
}
