package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;

/**
 * The proximal term: half the damping times the squared distance from the start of the inner
 * problem. It keeps the Hessian positive definite where the program is flat.
 */
final class Proximal implements Piece {
  /** The damping falls as the penalty parameter rises, so that it never slows the last rounds. */
  private static final double DAMPING_TIMES_PENALTY = 0.1;

  /**
   * The least curvature that it adds to the Hessian, since less would be lost in rounding. Adding
   * too much only shortens the Newton step, which the line search then lengthens.
   */
  private static final double LEAST_CURVATURE = 1e-7;

  private final double[] moved;
  private double[] direction;
  private double damping;

  Proximal(int variables) {
    moved = new double[variables];
    direction = new double[variables];
  }

  @Override
  public void restart(double[] point, double penalty) {
    Arrays.fill(moved, 0);
    damping = DAMPING_TIMES_PENALTY / penalty;
  }

  @Override
  public void addGradient(double[] gradient) {
    Kernels.addScaled(damping, moved, gradient, moved.length);
  }

  @Override
  public void addCurvature(Hessian hessian) {
    for (int variable = 0; variable < moved.length; variable++) {
      hessian.addDiagonal(variable, Math.max(damping, LEAST_CURVATURE));
    }
  }

  @Override
  public int rank() {
    return 0;
  }

  @Override
  public void aim(double[] newDirection) {
    direction = newDirection.clone();
  }

  @Override
  public void drop(int variable, double component) {
    direction[variable] = 0;
  }

  @Override
  public double derivative(double distance) {
    return damping * (Kernels.dot(moved, direction) + distance * Kernels.dot(direction, direction));
  }

  @Override
  public void advance(double distance) {
    Kernels.addScaled(distance, direction, moved, moved.length);
  }
}
