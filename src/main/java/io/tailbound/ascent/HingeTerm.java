package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;

/**
 * A tariff on a sum of hinges, with a multiplier for the tariff and one for each hinge. A hinge's
 * multiplier is its share: 0 where it is off, 1 where it is on, and between on its kink.
 */
public final class HingeTerm implements Piece {
  /** Stiffer than this, the tariff's rank-one curvature drowns the rest of the Hessian. */
  private static final double MAX_TARIFF_STIFFNESS = 1e6;

  private final Hinges hinges;

  private final double[] weights;
  private final double[] shares;

  /** share + stiffness * excess: the next share, before it is clipped to [0, 1]. */
  private final double[] trials;

  private final double[] along;
  private final double[] slope;
  private final double[] sharesInSlope;
  private final double[] scratch;
  private final int[] scratchRows;
  private BoundedCost tariff;
  private double cap = Double.POSITIVE_INFINITY;
  private BoundedCost.Quote quote;
  private double multiplier;
  private double stiffness = 1;
  private double smoothedAtStart;
  private double shift;
  private double linearAlong;
  private double probedShift;
  private double value;
  private double minorant;

  public HingeTerm(Hinges hinges, BoundedCost tariff, double multiplier) {
    this.hinges = hinges;
    this.tariff = tariff;
    this.multiplier = multiplier;
    quote = new BoundedCost.Quote(multiplier, 0, 0);
    weights = hinges.weights();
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

  public BoundedCost tariff() {
    return tariff;
  }

  /** Changes the tariff, and the most that its sides can push back. */
  public void reprice(BoundedCost newTariff, double newCap, double newMultiplier) {
    tariff = newTariff;
    cap = newCap;
    multiplier = newMultiplier;
  }

  public double multiplier() {
    return multiplier;
  }

  /** The part of the multiplier that a side is the cause of: above 0 at max, below 0 at min. */
  public double sideMultiplier() {
    double atMax = quote.level() >= tariff.max() ? multiplier - tariff.slopeAbove(tariff.max()) : 0;
    double atMin = quote.level() <= tariff.min() ? multiplier - tariff.slopeBelow(tariff.min()) : 0;
    return Math.max(atMax, 0) + Math.min(atMin, 0);
  }

  public double share(int row) {
    return shares[row];
  }

  /** The sum of hinges, as of the last update. */
  public double value() {
    return value;
  }

  /** The cost of the value. Where the sides give way, a breach costs the cap per unit. */
  double cost() {
    return tariff.cost(value) + (Double.isFinite(cap) ? cap * tariff.breach(value) : 0);
  }

  double breach() {
    return Double.isFinite(cap) ? 0 : tariff.breach(value);
  }

  /** The value at the point of the affine function, below the cost, that the multipliers give. */
  double lagrangian() {
    return multiplier * (minorant - quote.level()) + tariff.cost(quote.level());
  }

  /** The ascent step: takes the multipliers that the inner minimum implies. */
  void update(double[] point) {
    multiplier = quote.multiplier();
    value = findExcesses(point);
    minorant = value;
    for (int row = 0; row < shares.length; row++) {
      shares[row] = clip(trials[row]);
      value += weights[row] * Math.max(scratch[row], 0);
      minorant += weights[row] * shares[row] * scratch[row];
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

  private BoundedCost.Quote quoteAt(double totalShift) {
    return tariff.quote(
        multiplier, Math.min(stiffness, MAX_TARIFF_STIFFNESS), smoothedAtStart, totalShift, cap);
  }

  @Override
  public void restart(double[] point, double newStiffness) {
    stiffness = newStiffness;
    smoothedAtStart = findExcesses(point);
    for (int row = 0; row < shares.length; row++) {
      trials[row] = shares[row] + stiffness * scratch[row];
      double next = clip(trials[row]);
      double change = next - shares[row];
      smoothedAtStart += weights[row] * (next * scratch[row] - change * change / (2 * stiffness));
    }
    shift = 0;
    quote = quoteAt(0);
  }

  @Override
  public void addGradient(double[] gradient) {
    if (quote.multiplier() == 0 && quote.curvature() == 0) {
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
    for (int k = 0; k < slope.length; k++) {
      gradient[hinges.variables()[k]] += quote.multiplier() * slope[k];
    }
  }

  @Override
  public void addCurvature(Hessian hessian) {
    if (quote.multiplier() > 0 && shares.length > 0) {
      for (int row = 0; row < shares.length; row++) {
        scratch[row] = trials[row] > 0 && trials[row] < 1 ? weights[row] : 0;
      }
      hinges
          .rows()
          .addCurvature(quote.multiplier() * stiffness, scratch, hinges.variables(), hessian);
    }
    if (quote.curvature() > 0) {
      hessian.addOuter(quote.curvature(), hinges.variables(), slope);
    }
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
    double stride = distance * stiffness;
    double rateHere = linearAlong;
    double rateChange = 0;
    double bend = 0;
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
    probedShift = shift + distance * rateHere + bend / stiffness;
    return quoteAt(probedShift).multiplier() * (rateHere + rateChange);
  }

  @Override
  public void advance(double distance) {
    derivative(distance);
    shift = probedShift;
    quote = quoteAt(shift);
    Kernels.addScaled(distance * stiffness, along, trials, trials.length);
  }
}
