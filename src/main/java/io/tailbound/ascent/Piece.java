package io.tailbound.ascent;

/**
 * One part of the augmented Lagrangian, as Newton's method sees it. It follows the point by
 * increments, because computing it afresh would add rounding noise, which the penalty parameter
 * would magnify.
 */
interface Piece {
  /** Starts an inner minimisation at the point. */
  void restart(double[] point, double penalty);

  void addGradient(double[] gradient);

  /** Call after {@link #addGradient}. */
  void addCurvature(Hessian hessian);

  /** How many outer products that adds at most, beside a diagonal. */
  int rank();

  /** Sets the direction of the line search. */
  void aim(double[] direction);

  /** Takes one component out of the direction. */
  void drop(int variable, double component);

  /** The derivative along the direction, at this distance ahead. */
  double derivative(double distance);

  void advance(double distance);
}
