package io.tailbound.solver;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which lines the ascent works on. In a wide book nearly every line ends on a bound, so only those
 * whose price is near 0 need to move. Lines enter as their prices show that they would gain.
 *
 * @param lines ascending
 */
record LineSelection(int[] lines, int width) {
  /** With up to this many lines, choosing among them would cost more than it saves. */
  private static final int FEW = 300;

  /** At least this many lines enter at a time. */
  private static final int ENTERING = 150;

  /** Beyond this many, the lines that are furthest from moving leave. */
  private static final int MOST = 600;

  /** A cost of moving that is less than this below 0 is the ascent's own error. */
  static final double NO_GAIN = 2e-11;

  static boolean isNeeded(int width) {
    return width > FEW;
  }

  static LineSelection all(int width) {
    return new LineSelection(IntStream.range(0, width).toArray(), width);
  }

  static LineSelection none(int width) {
    return new LineSelection(new int[0], width);
  }

  boolean isAll() {
    return lines.length == width;
  }

  /** How many lines outside the selection have a cost of moving below minus this. */
  int countGaining(double[] moveCosts, double error) {
    long all = Arrays.stream(moveCosts).filter(cost -> cost < -error).count();
    return (int) (all - Arrays.stream(lines).filter(line -> moveCosts[line] < -error).count());
  }

  /**
   * The next selection, with the lines that are cheapest to move let in. The more lines are off
   * their bounds, the more enter, so that a book with many such is reached in few rounds.
   *
   * @param growth how many times more lines than usual may enter and stay
   */
  LineSelection next(double[] moveCosts, double growth) {
    int free = (int) Arrays.stream(lines).filter(line -> moveCosts[line] < 1e-6).count();
    int entering = (int) Math.max(growth * ENTERING, free);
    int staying = (int) Math.max(growth * MOST, 3 * free);
    int[] positions = Kernels.positions(lines, width);
    int[] outside = IntStream.range(0, width).filter(line -> positions[line] < 0).toArray();
    int[] chosen =
        IntStream.concat(least(lines, moveCosts, staying), least(outside, moveCosts, entering))
            .sorted()
            .toArray();
    return new LineSelection(chosen, width);
  }

  /** So many of these lines, those cheapest to move. Of equal ones, the first are taken. */
  private static IntStream least(int[] among, double[] moveCosts, int count) {
    if (among.length <= count) {
      return Arrays.stream(among);
    }
    double last = Quickselect.smallest(Kernels.gather(moveCosts, among), among.length, count - 1);
    return IntStream.concat(
            Arrays.stream(among).filter(line -> moveCosts[line] < last),
            Arrays.stream(among).filter(line -> moveCosts[line] == last))
        .limit(count);
  }
}
