package io.tailbound.solver;

import io.tailbound.linalg.Kernels;

/** An affine function that stands for a figure: constant + slopes . exposures. */
record Tangent(double constant, double[] slopes) {
  /** The tangent that has this value at this mix. */
  static Tangent through(double[] mix, double value, double[] slopes) {
    return new Tangent(value - Kernels.dot(slopes, mix), slopes);
  }

  double at(double[] mix) {
    return constant + Kernels.dot(slopes, mix);
  }

  /** The function that lies this share of the way to another. */
  Tangent towards(Tangent other, double share) {
    return new Tangent(
        constant + share * (other.constant - constant),
        Kernels.between(slopes, other.slopes, share));
  }
}
