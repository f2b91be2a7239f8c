package io.tailbound.problem;

import java.io.Serializable;

public interface Utility extends Serializable {
  double curvature(double a);
  double loss(double a);
  default double ruin() { throw new UnsupportedOperationException(); }
  double slope(double a);
}
