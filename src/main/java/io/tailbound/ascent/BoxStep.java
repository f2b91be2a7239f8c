package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.SymmetricMatrix;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimises gradient . step + step' Hessian step / 2 between sides, by an interior-point method.
 * Following the Newton step finds the sides one by one; this finds hundreds at once.
 */
final class BoxStep {
  private static final int MAX_ITERATIONS = 30;

  /**
   * The duality gap that will do, relative to the gain. The step need only pick the right sides.
   */
  private static final double GAP = 1e-4;

  /** The share of the distance to the nearest side that one iteration may cover. */
  private static final double TO_THE_SIDE = 0.995;

  private final SymmetricMatrix hessian;
  private final double[] ridge;
  private final double[] gradient;
  private final double[] min;
  private final double[] max;
  private final int size;
  private final double[] step;

  /** The multipliers of the lower sides, then of the upper ones. */
  private final double[] multipliers;

  /**
   * The ridge is added to the Hessian's diagonal to factorise it. The sides are finite and apart.
   */
  BoxStep(SymmetricMatrix hessian, double[] ridge, double[] gradient, double[] min, double[] max) {
    this.hessian = hessian;
    this.ridge = ridge;
    this.gradient = gradient;
    this.min = min;
    this.max = max;
    size = gradient.length;
    step = new double[size];
    Arrays.setAll(
        step, v -> Math.max(0.9 * min[v] + 0.1 * max[v], Math.min(0.1 * min[v] + 0.9 * max[v], 0)));
    double[] slopes = slopes(step);
    double mean =
        IntStream.range(0, size).mapToDouble(v -> Math.abs(slopes[v]) * (max[v] - min[v])).sum()
            / size;
    multipliers = new double[2 * size];
    Arrays.setAll(multipliers, side -> 0.3 * mean / slack(side));
  }

  double[] solve() {
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double gap = 0;
      for (int side = 0; side < 2 * size; side++) {
        gap += slack(side) * multipliers[side];
      }
      if (gap <= -GAP * value(step) || !iterate(gap)) {
        break;
      }
    }
    double[] onSides = onSides();
    return value(onSides) <= 0.9 * value(step) ? onSides : step;
  }

  private double slack(int side) {
    return side < size ? step[side] - min[side] : max[side - size] - step[side - size];
  }

  /** The change in a side's slack. */
  private double along(double[] move, int side) {
    return side < size ? move[side] : -move[side - size];
  }

  private double[] slopes(double[] at) {
    double[] slopes = hessian.times(at);
    Kernels.addScaled(1, gradient, slopes, size);
    return slopes;
  }

  private double value(double[] at) {
    return (Kernels.dot(slopes(at), at) + Kernels.dot(gradient, at)) / 2;
  }

  /** One step of Mehrotra's predictor and corrector. False if rounding bars it. */
  private boolean iterate(double gap) {
    double[] added = ridge.clone();
    for (int side = 0; side < 2 * size; side++) {
      added[side % size] += multipliers[side] / slack(side);
    }
    SymmetricMatrix.Factor factor = hessian.factor(added);
    if (factor == null) {
      return false;
    }
    double[] slopes = slopes(step);
    Move guess = move(factor, slopes, new double[2 * size]);
    double aim = Math.pow(1 - guess.length, 2) * gap / (2 * size);
    double[] products = new double[2 * size];
    Arrays.setAll(
        products, side -> aim - guess.length * along(guess.step, side) * guess.multipliers[side]);
    Move move = move(factor, slopes, products);
    if (!(move.length > 0) || !Arrays.stream(move.step).allMatch(Double::isFinite)) {
      return false;
    }
    Kernels.addScaled(move.length, move.step, step, size);
    Kernels.addScaled(move.length, move.multipliers, multipliers, 2 * size);
    return true;
  }

  /** The length keeps every slack and multiplier above 0. */
  private record Move(double[] step, double[] multipliers, double length) {}

  /** The Newton move towards these products of slack and multiplier. */
  private Move move(SymmetricMatrix.Factor factor, double[] slopes, double[] products) {
    double[] move = new double[size];
    Arrays.setAll(
        move, v -> products[v] / slack(v) - products[size + v] / slack(size + v) - slopes[v]);
    factor.solve(move);
    double[] changes = new double[2 * size];
    double shrink = TO_THE_SIDE;
    for (int side = 0; side < 2 * size; side++) {
      changes[side] =
          (products[side] - multipliers[side] * along(move, side)) / slack(side)
              - multipliers[side];
      shrink =
          Math.max(
              shrink,
              Math.max(-changes[side] / multipliers[side], -along(move, side) / slack(side)));
    }
    return new Move(move, changes, TO_THE_SIDE / shrink);
  }

  /** Puts each variable that is held by a side on it, and solves for the others. */
  private double[] onSides() {
    double[] snapped = step.clone();
    IntStream.Builder others = IntStream.builder();
    for (int v = 0; v < size; v++) {
      int side = slack(v) < slack(size + v) ? v : size + v;
      if (multipliers[side] > slack(side) * hessian.diagonal(v)) {
        snapped[v] = side < size ? min[v] : max[v];
      } else {
        others.add(v);
      }
    }
    int[] free = others.build().toArray();
    SymmetricMatrix.Factor factor = hessian.part(free).factor(Kernels.gather(ridge, free));
    double[] correction = Kernels.gather(slopes(snapped), free);
    if (factor != null) {
      factor.solve(correction);
      double[] solved = snapped.clone();
      for (int k = 0; k < free.length; k++) {
        int v = free[k];
        solved[v] = Math.max(min[v], Math.min(max[v], snapped[v] - correction[k]));
      }
      return value(solved) < value(snapped) ? solved : snapped;
    }
    return snapped;
  }
}
