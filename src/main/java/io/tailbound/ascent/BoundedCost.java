package io.tailbound.ascent;

import io.tailbound.problem.CapitalCost;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A convex function of one value: price * value plus the tiers, for a value between min and max.
 *
 * @param tiers by rising threshold
 */
public record BoundedCost(double min, double max, double price, List<CapitalCost> tiers) {
  private static final int BISECTIONS = 64;

  public BoundedCost {
    tiers = tiers.stream().sorted(Comparator.comparingDouble(CapitalCost::above)).toList();
  }

  /**
   * The outcome of a multiplier update.
   *
   * @param multiplier a slope of the tariff at the level
   * @param curvature how fast the multiplier moves with the value
   */
  record Quote(double multiplier, double level, double curvature) {}

  public BoundedCost withPrice(double newPrice) {
    return new BoundedCost(min, max, newPrice, tiers);
  }

  public BoundedCost withSides(double newMin, double newMax) {
    return new BoundedCost(newMin, newMax, price, tiers);
  }

  /** The same sides, at no cost. */
  public BoundedCost sidesOnly() {
    return new BoundedCost(min, max, 0, List.of());
  }

  public boolean hasSide() {
    return Double.isFinite(min) || Double.isFinite(max);
  }

  /** Whether the value matters at all. */
  public boolean applies() {
    return hasSide() || price != 0 || !tiers.isEmpty();
  }

  /** The same tariff, with values and costs measured in these units. */
  public BoundedCost scaled(double valueUnit, double costUnit) {
    List<CapitalCost> scaled = new ArrayList<>();
    for (CapitalCost tier : tiers) {
      double rate = tier.rate() * Math.pow(valueUnit, tier.exponent()) / costUnit;
      scaled.add(new CapitalCost(rate, tier.above() / valueUnit, tier.exponent()));
    }
    return new BoundedCost(min / valueUnit, max / valueUnit, price * valueUnit / costUnit, scaled);
  }

  /** The cost, whether or not the value is allowed. */
  public double cost(double value) {
    double cost = price * value;
    for (CapitalCost tier : tiers) {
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
    for (CapitalCost tier : tiers) {
      if (value > tier.above() || (above && value == tier.above())) {
        slope +=
            tier.rate() * tier.exponent() * Math.pow(value - tier.above(), tier.exponent() - 1);
      }
    }
    return slope;
  }

  public double curvature(double value) {
    double curvature = 0;
    for (CapitalCost tier : tiers) {
      double power = tier.exponent();
      if (value > tier.above() && power > 1) {
        curvature += tier.rate() * power * (power - 1) * Math.pow(value - tier.above(), power - 2);
      }
    }
    return curvature;
  }

  /**
   * Finds the level at which the pull, multiplier + stiffness * (value - level), is a slope of the
   * tariff. The value comes as base + shift, lest the stiffness magnify the rounding of their sum.
   *
   * @param cap the most that a side can push back; beyond that it gives way
   */
  Quote quote(double multiplier, double stiffness, double base, double shift, double cap) {
    DoubleUnaryOperator pull = level -> multiplier + stiffness * ((base - level) + shift);
    if (Double.isFinite(min) && pull.applyAsDouble(min) <= slopeAbove(min)) {
      return held(pull.applyAsDouble(min), min, stiffness, cap);
    }
    if (Double.isFinite(max) && pull.applyAsDouble(max) >= slopeBelow(max)) {
      return held(pull.applyAsDouble(max), max, stiffness, cap);
    }
    double low = min;
    double high = max;
    boolean curved = false;
    for (CapitalCost tier : tiers) {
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
          return new Quote(atKink, kink, stiffness);
        }
        low = kink;
      }
      curved |= tier.exponent() > 1;
    }
    double slope = slopeAbove(low);
    double level = base + shift + (multiplier - slope) / stiffness;
    return curved
        ? onCurve(pull, low, Math.min(high, level), stiffness)
        : new Quote(slope, level, 0);
  }

  private static Quote held(double pull, double side, double stiffness, double cap) {
    return Math.abs(pull) > cap
        ? new Quote(Math.copySign(cap, pull), side, 0)
        : new Quote(pull, side, stiffness);
  }

  private Quote onCurve(DoubleUnaryOperator pull, double from, double to, double stiffness) {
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
    return new Quote(slopeAbove(low), low, 1 / (1 / stiffness + 1 / curvature(low)));
  }
}
