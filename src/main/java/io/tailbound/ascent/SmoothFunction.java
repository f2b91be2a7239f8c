package io.tailbound.ascent;

/** A convex function of one number, with its first two derivatives. */
public interface SmoothFunction {
  double slope(double at);

  double curvature(double at);
}
