package io.tailbound.ascent;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A convex cost of one value, which must lie between two sides: price * value + the tiers' costs,
 * for a value from min to max. Either side may be infinite.
 *
 * @param tiers in order of rising threshold
 */
public record BoundedCost(double min, double max, double price, List<Tier> tiers) {
  private static final int BISECTIONS = 64;

  public BoundedCost {
    tiers = tiers.stream().sorted(Comparator.comparingDouble(Tier::above)).toList();
  }

  /** Costs {@code rate * max(value - above, 0)^exponent}, for an exponent of at least 1. */
  public record Tier(double rate, double above, double exponent) {
    public double at(double value) {
      return value > above ? rate * Math.pow(value - above, exponent) : 0;
    }
  }

  /** No sides and no cost. */
  public static BoundedCost free() {
    return between(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** These sides, at no cost. */
  public static BoundedCost between(double min, double max) {
    return new BoundedCost(min, max, 0, List.of());
  }

  /**
   * The outcome of a multiplier update.
   *
   * @param multiplier a subgradient of the cost at the level
   * @param level the allowed value that the penalty pulls the actual one towards
   * @param curvature how fast the multiplier moves with the actual value
   */
  record Update(double multiplier, double level, double curvature) {}

  public BoundedCost withPrice(double newPrice) {
    return new BoundedCost(min, max, newPrice, tiers);
  }

  public BoundedCost withSides(double newMin, double newMax) {
    return new BoundedCost(newMin, newMax, price, tiers);
  }

  /** The same sides, at no cost. */
  public BoundedCost sidesOnly() {
    return between(min, max);
  }

  public boolean hasSide() {
    return Double.isFinite(min) || Double.isFinite(max);
  }

  /** Whether the value matters at all. */
  public boolean applies() {
    return hasSide() || isPriced();
  }

  /** Whether the value adds to the objective. */
  public boolean isPriced() {
    return price != 0 || !tiers.isEmpty();
  }

  /** The same cost, with values and costs measured in these units. */
  public BoundedCost scaled(double valueUnit, double costUnit) {
    List<Tier> scaled = new ArrayList<>();
    for (Tier tier : tiers) {
      double rate = tier.rate() * Math.pow(valueUnit, tier.exponent()) / costUnit;
      scaled.add(new Tier(rate, tier.above() / valueUnit, tier.exponent()));
    }
    return new BoundedCost(min / valueUnit, max / valueUnit, price * valueUnit / costUnit, scaled);
  }

  /** The cost, whether or not the value is allowed. */
  public double at(double value) {
    double cost = price * value;
    for (Tier tier : tiers) {
      cost += tier.at(value);
    }
    return cost;
  }

  /** How far the value lies outside the sides. */
  public double breach(double value) {
    return Math.max(0, Math.max(value - max, min - value));
  }

  /** The slope of the cost just above the value. */
  public double slopeAbove(double value) {
    return slope(value, true);
  }

  public double slopeBelow(double value) {
    return slope(value, false);
  }

  private double slope(double value, boolean above) {
    double slope = price;
    for (Tier tier : tiers) {
      if (value > tier.above() || (above && value == tier.above())) {
        slope +=
            tier.rate() * tier.exponent() * Math.pow(value - tier.above(), tier.exponent() - 1);
      }
    }
    return slope;
  }

  public double curvature(double value) {
    double curvature = 0;
    for (Tier tier : tiers) {
      double power = tier.exponent();
      if (value > tier.above() && power > 1) {
        curvature += tier.rate() * power * (power - 1) * Math.pow(value - tier.above(), power - 2);
      }
    }
    return curvature;
  }

  /**
   * The multiplier update of the augmented Lagrangian, which is a proximal step on this cost. It
   * finds the level at which the pull, multiplier + penalty * (value - level), is a subgradient of
   * the cost. The value is given as base + shift, because the penalty parameter would magnify the
   * rounding of their sum.
   *
   * @param cap the largest multiplier that a side may have; beyond it, the side gives way
   */
  Update update(double multiplier, double penalty, double base, double shift, double cap) {
    DoubleUnaryOperator pull = level -> multiplier + penalty * ((base - level) + shift);
    if (Double.isFinite(min) && pull.applyAsDouble(min) <= slopeAbove(min)) {
      return held(pull.applyAsDouble(min), min, penalty, cap);
    }
    if (Double.isFinite(max) && pull.applyAsDouble(max) >= slopeBelow(max)) {
      return held(pull.applyAsDouble(max), max, penalty, cap);
    }
    double low = min;
    double high = max;
    boolean curved = false;
    for (Tier tier : tiers) {
      double kink = tier.above();
      if (kink >= high) {
        break;
      }
      if (kink > low) {
        double atKink = pull.applyAsDouble(kink);
        if (atKink < slopeBelow(kink)) {
          high = kink;
          break;
        }
        if (atKink <= slopeAbove(kink)) {
          return new Update(atKink, kink, penalty);
        }
        low = kink;
      }
      curved |= tier.exponent() > 1;
    }
    double slope = slopeAbove(low);
    double level = base + shift + (multiplier - slope) / penalty;
    return curved
        ? onCurve(pull, low, Math.min(high, level), penalty)
        : new Update(slope, level, 0);
  }

  private static Update held(double pull, double side, double penalty, double cap) {
    return Math.abs(pull) > cap
        ? new Update(Math.copySign(cap, pull), side, 0)
        : new Update(pull, side, penalty);
  }

  private Update onCurve(DoubleUnaryOperator pull, double from, double to, double penalty) {
    double low = from;
    double high = to;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (pull.applyAsDouble(middle) > slopeAbove(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    // Just above its start a tier's slope can jump from one double to the next. The multiplier must
    // not, or Newton's method could never balance it, so there the pull gives it.
    double multiplier = Math.max(slopeAbove(low), pull.applyAsDouble(high));
    return new Update(multiplier, low, 1 / (1 / penalty + 1 / curvature(low)));
  }
}
