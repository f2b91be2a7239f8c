package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;

/**
 * A bounded cost of a sum of hinges. The augmented Lagrangian has a multiplier for the cost, and
 * one for each hinge max(x, 0), called its share: 0 where x < 0, 1 where x > 0, and between them on
 * the kink. With a share s and a penalty parameter p, the hinge is smoothed into a function whose
 * slope is s + p * x, clipped to [0, 1].
 */
public final class HingeTerm implements Term {
  /**
   * With a larger penalty on the cost, its rank-one curvature would drown the rest of the Hessian.
   */
  private static final double MAX_COST_PENALTY = 1e6;

  /** A breach that stalls above this is not rounding, but a multiplier that is still too small. */
  private static final double STALLED_BREACH = 1e-10;

  private final Hinges hinges;
  private final HingeGroups groups;

  /** A hinge in a group has weight 0 here, since its group accounts for it. */
  private final double[] weights;

  private final double[] shares;

  /** share + penalty * excess: the next share, before it is clipped to [0, 1]. */
  private final double[] trials;

  /** How fast each hinge's argument changes along the direction of the line search. */
  private final double[] along;

  /** The gradient of the smoothed sum. It is updated only for the shares that have changed. */
  private final double[] slope;

  private final double[] sharesInSlope;
  private final double[] scratch;
  private final int[] scratchRows;
  private BoundedCost cost;
  private double cap = Double.POSITIVE_INFINITY;

  /** The multiplier update that the current point implies. */
  private BoundedCost.Update next;

  private double multiplier;
  private double penalty = 1;

  /** The factor by which the cost's penalty has had to pass its usual maximum. */
  private double boost = 1;

  /** The smoothed sum at the start of the inner problem. It has moved by the shift since. */
  private double smoothedAtStart;

  private double shift;
  private double linearAlong;
  private double probedShift;
  private double value;

  /** The sum with each hinge replaced by share * x, which is never above the value. */
  private double minorant;

  public HingeTerm(Hinges hinges, BoundedCost cost, double multiplier) {
    this.hinges = hinges;
    this.cost = cost;
    this.multiplier = multiplier;
    next = new BoundedCost.Update(multiplier, 0, 0);
    groups = new HingeGroups(hinges);
    weights = groups.loneWeights();
    int size = weights.length;
    shares = new double[size];
    trials = new double[size];
    along = new double[size];
    sharesInSlope = new double[size];
    scratch = new double[size];
    scratchRows = new int[size];
    slope = hinges.linear().clone();
    // Half shares smooth every kink evenly, which gives Newton's method curvature from the start.
    Arrays.fill(shares, 0.5);
  }

  public BoundedCost boundedCost() {
    return cost;
  }

  /** Makes the breach of the sides, at 1 per unit, the only cost. */
  public void chargeBreachOnly() {
    cost = cost.sidesOnly();
    cap = 1;
    boost = 1;
    multiplier = 0;
  }

  @Override
  public double multiplier() {
    return multiplier;
  }

  @Override
  public double sideMultiplier() {
    double atMax = next.level() >= cost.max() ? multiplier - cost.slopeAbove(cost.max()) : 0;
    double atMin = next.level() <= cost.min() ? multiplier - cost.slopeBelow(cost.min()) : 0;
    return Math.max(atMax, 0) + Math.min(atMin, 0);
  }

  public double[] shares() {
    double[] all = shares.clone();
    groups.copyShares(all);
    return all;
  }

  /** The sum of hinges, as of the last update. */
  public double value() {
    return value;
  }

  @Override
  public double cost() {
    return cost.at(value) + (Double.isFinite(cap) ? cap * cost.breach(value) : 0);
  }

  @Override
  public double breach() {
    return Double.isFinite(cap) ? 0 : cost.breach(value);
  }

  @Override
  public double lagrangian() {
    return multiplier * (minorant - next.level()) + cost.at(next.level());
  }

  @Override
  public void update(double[] point) {
    double lastBreach = breach();
    multiplier = next.multiplier();
    value = findExcesses(point);
    minorant = value + groups.update(scratch);
    value += groups.value(scratch);
    for (int row = 0; row < shares.length; row++) {
      shares[row] = clip(trials[row]);
      value += weights[row] * Math.max(scratch[row], 0);
      minorant += weights[row] * shares[row] * scratch[row];
    }
    // At the edge of feasibility a multiplier is vast, and a fixed penalty would take thousands of
    // rounds to reach it. So the penalty grows while the breach does not halve (Bertsekas, 1982).
    if (penalty >= MAX_COST_PENALTY && breach() > Math.max(lastBreach / 2, STALLED_BREACH)) {
      boost = Math.min(3 * boost, MAX_COST_PENALTY);
    }
  }

  /** Leaves the excesses in the scratch array, and returns the affine part. */
  private double findExcesses(double[] point) {
    double affine = hinges.constant() + hinges.multiply(point, scratch);
    Kernels.addScaled(1, hinges.offsets(), scratch, scratch.length);
    return affine;
  }

  private static double clip(double trial) {
    if (trial <= 0) {
      return 0;
    }
    return trial >= 1 ? 1 : trial;
  }

  private BoundedCost.Update updateAt(double totalShift) {
    double costPenalty = Math.min(penalty, MAX_COST_PENALTY) * boost;
    return cost.update(multiplier, costPenalty, smoothedAtStart, totalShift, cap);
  }

  @Override
  public void restart(double[] point, double newPenalty) {
    penalty = newPenalty;
    smoothedAtStart = findExcesses(point);
    smoothedAtStart += groups.restart(scratch, penalty);
    for (int row = 0; row < shares.length; row++) {
      trials[row] = shares[row] + penalty * scratch[row];
      double share = clip(trials[row]);
      double change = share - shares[row];
      smoothedAtStart += weights[row] * (share * scratch[row] - change * change / (2 * penalty));
    }
    shift = 0;
    next = updateAt(0);
  }

  @Override
  public void addGradient(double[] gradient) {
    if (next.multiplier() == 0 && next.curvature() == 0) {
      return;
    }
    int count = 0;
    for (int row = 0; row < shares.length; row++) {
      double share = clip(trials[row]);
      if (share != sharesInSlope[row]) {
        scratchRows[count] = row;
        scratch[count++] = weights[row] * (share - sharesInSlope[row]);
        sharesInSlope[row] = share;
      }
    }
    hinges.rows().addRows(scratchRows, scratch, count, slope);
    groups.updateSlope(slope, scratchRows, scratch);
    for (int k = 0; k < slope.length; k++) {
      gradient[hinges.variables()[k]] += next.multiplier() * slope[k];
    }
  }

  @Override
  public void addCurvature(Hessian hessian) {
    if (next.multiplier() > 0 && shares.length > 0) {
      for (int row = 0; row < shares.length; row++) {
        scratch[row] = trials[row] > 0 && trials[row] < 1 ? weights[row] : 0;
      }
      groups.addCurvature(next.multiplier() * penalty, scratch, hessian);
      hinges.rows().addCurvature(next.multiplier() * penalty, scratch, hinges.variables(), hessian);
    }
    if (next.curvature() > 0) {
      hessian.addOuter(next.curvature(), hinges.variables(), slope);
    }
  }

  @Override
  public int rank() {
    int rank = next.curvature() > 0 ? 1 : 0;
    if (next.multiplier() > 0 && hinges.rows() instanceof DenseRows) {
      for (int row = 0; row < trials.length; row++) {
        rank += weights[row] != 0 && trials[row] > 0 && trials[row] < 1 ? 1 : 0;
      }
      rank += groups.rank();
    }
    return rank;
  }

  @Override
  public void aim(double[] direction) {
    linearAlong = hinges.multiply(direction, along);
  }

  @Override
  public void drop(int variable, double component) {
    int k = Arrays.binarySearch(hinges.variables(), variable);
    if (k >= 0) {
      linearAlong -= hinges.linear()[k] * component;
      hinges.rows().addColumn(k, -component, along);
    }
  }

  @Override
  public double derivative(double distance) {
    double stride = distance * penalty;
    HingeGroups.Probe grouped = groups.probe(stride, along);
    double rateHere = linearAlong + grouped.rate();
    double rateChange = grouped.rateChange();
    double bend = grouped.bend();
    for (int row = 0; row < trials.length; row++) {
      double before = clip(trials[row]);
      double trial = trials[row] + stride * along[row];
      double after = clip(trial);
      double pull = weights[row] * along[row];
      rateHere += before * pull;
      if (after != before) {
        rateChange += (after - before) * pull;
        bend += weights[row] * (after - before) * (trial - (before + after) / 2);
      }
    }
    probedShift = shift + distance * rateHere + bend / penalty;
    return updateAt(probedShift).multiplier() * (rateHere + rateChange);
  }

  @Override
  public void advance(double distance) {
    derivative(distance);
    shift = probedShift;
    next = updateAt(shift);
    Kernels.addScaled(distance * penalty, along, trials, trials.length);
    groups.advance(distance * penalty, along);
  }
}
