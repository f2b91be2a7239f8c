package io.tailbound.branching;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.canonical.Cvar;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.solver.TailModel;
import io.tailbound.solver.TailTangents;
import java.util.Arrays;

/**
 * One CVaR in a relaxation. It is replaced by tangents, which are added where the linear program's
 * mix breaks it (Kelley, 1960). Each tangent is one of the certificate's minorants, so it holds on
 * the whole table, whichever rows the scan kept.
 */
final class CvarCuts {
  /** A mix breaks the limit once it is over by this share of the certificate's tolerance. */
  private static final double BREACH = 0.4;

  private static final int LEAST_NEAR_ROWS = 300;

  private final Cvar cvar;
  private final BoundedCost cost;
  private final double tolerance;
  private final Program program;
  private final Effort effort;
  private final TailModel model;
  private final ColumnStatistics statistics;
  private final TailTangents all;

  /** Tangents from the rows near the threshold are as valid, and much quicker. */
  private TailTangents near;

  private double nearRows = LEAST_NEAR_ROWS;

  CvarCuts(Question question, int tail, double tolerance, Program program, Effort effort) {
    this.tolerance = tolerance;
    this.program = program;
    this.effort = effort;
    cvar = question.problem().cvar(tail);
    cost = question.problem().cost(tail);
    model = question.model().tail(tail);
    statistics = question.model().statistics();
    all = model.tangentsNear(question.start(), Integer.MAX_VALUE / 2);
    near = near(question.start());
    add(slopes(all, question.start()), question.start());
    question.seen().stream()
        .filter(seen -> seen.slopes()[tail].length > 0)
        .forEach(seen -> add(seen.slopes()[tail], seen.mix()));
  }

  private TailTangents near(double[] mix) {
    return nearRows < all.size() / 4.0 ? model.tangentsNear(mix, (int) nearRows) : all;
  }

  private double[] slopes(TailTangents tangents, double[] mix) {
    double[] slopes = tangents.slopesAt(mix);
    effort.spend(tangents.work());
    return slopes;
  }

  /** The least and the greatest cost of this CVaR within a range, or values beyond those. */
  double[] costRange(Box range) {
    double[] far = new double[range.min().length];
    Arrays.setAll(far, line -> Math.max(-range.min()[line], range.max()[line]));
    // By the Cauchy-Schwarz inequality, no tail's mean is further out than this.
    double most = 4 * cvar.terms(far, statistics) / Math.sqrt(1 - cvar.spec().alpha());
    return new double[] {cost.at(-most), cost.at(most)};
  }

  private void add(double[] slopes, double[] mix) {
    if (cost.hasSide()) {
      addSide(slopes);
    }
    if (cost.isPriced()) {
      addCost(slopes, Kernels.dot(slopes, mix));
    }
  }

  private void addSide(double[] slopes) {
    program.cut(slopes, 0, cost.max(), tolerance, () -> true);
  }

  /** The cost is convex and never falls, so its tangent at a tangent of the CVaR is below it. */
  private void addCost(double[] slopes, double value) {
    double rate = cost.slopeAbove(value);
    double[] priced = new double[slopes.length];
    Kernels.addScaled(rate, slopes, priced, priced.length);
    program.cut(priced, 1, rate * value - cost.at(value), 1e-9 * program.unit(), () -> true);
  }

  /**
   * Adds a tangent that this mix breaks, and returns whether there is one.
   *
   * @param thorough whether to look at all the kept rows
   * @param allowedCost the highest cost that needs no tangent
   */
  boolean cut(double[] mix, boolean thorough, double allowedCost) {
    if (thorough && near == all) {
      return false;
    }
    double[] slopes = slopes(thorough ? all : near, mix);
    double value = Kernels.dot(slopes, mix);
    boolean overSide = breach(value) > 0;
    boolean overCost = cost.isPriced() && cost.at(value) > allowedCost;
    if (overSide) {
      addSide(slopes);
    }
    if (overCost) {
      addCost(slopes, value);
    }
    if (thorough && (overSide || overCost)) {
      nearRows *= 1.2;
      near = near(mix);
      effort.spend(10 * all.work());
    }
    return overSide || overCost;
  }

  /** The CVaR of a mix on the model, or a little less if the look is not thorough. */
  double at(double[] mix, boolean thorough) {
    return Kernels.dot(slopes(thorough ? all : near, mix), mix);
  }

  /** How far a CVaR is over its max; 0 where that is within the tolerance. */
  double breach(double value) {
    return value - cost.max() > BREACH * tolerance ? value - cost.max() : 0;
  }

  double cost(double value) {
    return cost.at(value);
  }
}
