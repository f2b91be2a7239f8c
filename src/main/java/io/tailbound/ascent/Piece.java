package io.tailbound.ascent;

/**
 * One part of the augmented Lagrangian. It follows the point by increments: recomputing from the
 * point would add rounding noise, which the stiffness would magnify.
 */
interface Piece {
  /** Starts an inner minimisation at the point. */
  void restart(double[] point, double stiffness);

  void addGradient(double[] gradient);

  /** Call after {@link #addGradient}. */
  void addCurvature(Hessian hessian);

  /** Sets the direction of the line search. */
  void aim(double[] direction);

  /** Takes one component out of the direction. */
  void drop(int variable, double component);

  /** The derivative along the direction, at this distance ahead. */
  double derivative(double distance);

  void advance(double distance);
}
