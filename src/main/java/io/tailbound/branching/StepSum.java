package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Line;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The values that a weighted sum of stepped lines can take. Whole steps add up to a multiple of
 * their greatest common divisor. A line that stays at a current exposure between its steps adds a
 * remainder. So a constraint's sides can be rounded inwards, which branching alone would learn only
 * by trying every combination.
 *
 * @param unit every value is a multiple of this
 * @param period the divisor of the steps, in those units
 * @param kept each line's exposure that may lie between its steps
 * @param remainders what that adds, in units and modulo the period
 */
record StepSum(double unit, int period, double[] kept, int[] remainders, int[] withRemainder) {
  /** With a longer period, so many remainders occur that they rule out little. */
  private static final int LONGEST_PERIOD = 4096;

  /** Beyond this many units, rounding a side gains nothing. */
  private static final double MOST_UNITS = 1e6;

  /** It is empty if some line of the sum may take any value. */
  static Optional<StepSum> of(double[] weights, List<Line> lines) {
    double[] kept = lines.stream().mapToDouble(l -> isLocked(l) ? l.min() : l.current()).toArray();
    BigDecimal ofSteps = BigDecimal.ZERO;
    BigDecimal ofAll = BigDecimal.ZERO;
    int[] used = Kernels.where(weights.length, line -> weights[line] != 0);
    for (int line : used) {
      if (lines.get(line).step() == 0 && !isLocked(lines.get(line))) {
        return Optional.empty();
      }
      ofSteps = gcd(ofSteps, product(weights[line], lines.get(line).step()));
      ofAll = gcd(gcd(ofAll, ofSteps), product(weights[line], kept[line]));
    }
    if (ofSteps.signum() == 0) {
      return Optional.empty();
    }
    BigInteger period = ofSteps.divideToIntegralValue(ofAll).toBigInteger();
    period = period.doubleValue() > LONGEST_PERIOD ? BigInteger.ONE : period;
    int[] remainders = new int[weights.length];
    for (int line : used) {
      BigDecimal units = product(weights[line], kept[line]).divideToIntegralValue(ofAll);
      remainders[line] = units.toBigInteger().mod(period).intValue();
    }
    int[] some = Kernels.where(weights.length, line -> remainders[line] != 0);
    return Optional.of(new StepSum(ofAll.doubleValue(), period.intValue(), kept, remainders, some));
  }

  private static boolean isLocked(Line line) {
    return line.min() == line.max();
  }

  private static BigDecimal product(double weight, double exposure) {
    return BigDecimal.valueOf(weight).multiply(BigDecimal.valueOf(exposure));
  }

  private static BigDecimal gcd(BigDecimal a, BigDecimal b) {
    int scale = Math.max(a.scale(), b.scale());
    return new BigDecimal(
        a.setScale(scale).unscaledValue().gcd(b.setScale(scale).unscaledValue()), scale);
  }

  /** The lines that these bounds let stay between their steps, but do not hold there. */
  int[] undecided(Box bounds) {
    return Arrays.stream(withRemainder)
        .filter(j -> bounds.clamp(j, kept[j]) == kept[j] && bounds.min()[j] < bounds.max()[j])
        .toArray();
  }

  /** A bit for each remainder that the sum can have within these bounds. */
  BigInteger reachable(Box bounds) {
    BigInteger all = BigInteger.ONE.shiftLeft(period).subtract(BigInteger.ONE);
    BigInteger reached = BigInteger.ONE;
    for (int k = 0; k < withRemainder.length && !reached.equals(all); k++) {
      int line = withRemainder[k];
      if (bounds.clamp(line, kept[line]) == kept[line]) {
        BigInteger shifted = reached.shiftLeft(remainders[line]);
        BigInteger turned = shifted.and(all).or(shifted.shiftRight(period));
        reached = bounds.min()[line] == bounds.max()[line] ? turned : reached.or(turned);
      }
    }
    return reached;
  }

  /** The one remainder that the sum has if each undecided line goes onto a step. */
  BigInteger onSteps(Box bounds) {
    long sum =
        Arrays.stream(withRemainder)
            .filter(j -> bounds.min()[j] == kept[j] && bounds.max()[j] == kept[j])
            .mapToLong(j -> remainders[j])
            .sum();
    return BigInteger.ONE.shiftLeft((int) (sum % period));
  }

  /** The first value that can be reached from this one on, upwards for a way of 1, or downwards. */
  double from(double value, int way, BigInteger reachable) {
    if (!(Math.abs(value / unit) < MOST_UNITS)) {
      return value;
    }
    long units = way * (long) Math.ceil(way * value / unit);
    while (!reachable.testBit(Math.floorMod(units, period))) {
      units += way;
    }
    return units * unit;
  }
}
