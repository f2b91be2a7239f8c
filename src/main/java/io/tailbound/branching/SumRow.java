package io.tailbound.branching;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import java.math.BigInteger;

/**
 * A constraint on stepped lines in a relaxation.
 *
 * @param origin the sum where every column is 0
 * @param tolerance how far the certificate would let the sum lie beyond a side
 */
record SumRow(StepSum sum, BoundedCost sides, double origin, double tolerance, Program.Cut cut) {
  /** Rounds the sides to what these bounds allow. Returns false if that is nothing. */
  boolean follow(Box bounds, Program program) {
    BigInteger reachable = sum.reachable(bounds);
    double least = sum.from(sides.min() - tolerance, 1, reachable);
    double most = sum.from(sides.max() + tolerance, -1, reachable);
    if (least > most) {
      return false;
    }
    double min = Math.min(Math.max(least, sides.min()), sides.max());
    double max = Math.max(Math.min(most, sides.max()), min);
    program
        .simplex()
        .setSides(cut.row(), (min - origin) / cut.scale(), (max - origin) / cut.scale());
    return true;
  }

  /** If the sides can be met only by some line staying between its steps, those that may. */
  int[] linesToKeep(Box bounds) {
    BigInteger remainder = sum.onSteps(bounds);
    boolean met =
        sum.from(sides.min() - tolerance, 1, remainder)
            <= sum.from(sides.max() + tolerance, -1, remainder);
    return met ? new int[0] : sum.undecided(bounds);
  }
}
