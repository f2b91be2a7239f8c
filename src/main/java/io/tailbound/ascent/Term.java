package io.tailbound.ascent;

/** One convex term of the objective, with the multipliers that belong to it. */
public interface Term extends Piece {
  /** The ascent step: takes the multipliers that the inner minimum at this point implies. */
  void update(double[] point);

  /** How much the objective rises per unit of the term's value. */
  double multiplier();

  /** The part of the multiplier that a side causes: above 0 at the max, and below 0 at the min. */
  double sideMultiplier();

  /** The term's part in the objective, as of the last update. */
  double cost();

  /** Its part in the Lagrangian, which is never above its cost where its sides hold. */
  double lagrangian();

  /** How far its value lies outside its sides. */
  double breach();
}
