package io.tailbound.certificate;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.scan.ColumnStatistics;

/**
 * The allowances that a proof makes. Each is a share of a size that comes from the problem's sides
 * and bounds and from the table's columns. A mix can make such a size smaller but never larger,
 * since a mix that ran away would otherwise widen its own allowances.
 */
public final class Tolerances {
  /** A side holds to this share of itself, which is a tenth of the 1e-8 that results promise. */
  static final double SIDE = 1e-9;

  /**
   * Sides conflict only if they still do when each is eased by this share of its tolerance. A side
   * that was rounded to eleven digits from the least possible value is then not refused.
   */
  static final double CONFLICT = 0.1;

  /**
   * The rounding error of a sum, as a share of the total size of its terms. It is 16 units in the
   * last place, since scans sum in blocks. A figure must meet its side by this much to spare.
   */
  static final double ROUNDING = 16 * Math.ulp(1.0);

  /** Two computations of one number that differ by this many rounding errors disagree. */
  static final double DISAGREEMENT = 1e4;

  /**
   * A reduced cost within this share of its terms counts as 0 beyond {@link #chargedExposure}. It
   * would be exactly 0 if the line's column were moved by this share. Without such an allowance no
   * line with an infinite or huge bound could be proven; linear programming codes commonly allow
   * 1e-7.
   */
  static final double REDUCED_COST = 1e-9;

  /** The gap of an objective near 0 is taken relative to this share of its typical size. */
  static final double LEAST_OBJECTIVE = 1e-3;

  /** A price of capital proves a return within this share of it. The solver aims 1e-9 below. */
  static final double PRICE = 4e-9;

  /** An objective above minus this share of its typical size counts as no gain. */
  static final double NO_EARNINGS = 2e-10;

  /** A capital below this share of the earnings counts as none: the return would be a million. */
  static final double NO_CAPITAL = 1e-6;

  /** A ray must gain this share of its size, which is far above the solver's error. */
  static final double RAY_GAIN = 1e-8;

  /** There is no ray if no direction of unit size gains this much. It overlaps with the above. */
  static final double NO_RAY_GAIN = 1e-7;

  /**
   * A ray may break a side by this share of what it gains, each relative to its size. A real
   * position hidden in a large hedge breaks a limit by about as much as it gains, so it fails.
   */
  static final double RAY_BREACH = 1e-4;

  /**
   * A search's bound may be above a mix by this share of it, which the sides' tolerances explain.
   */
  static final double SEARCH_BOUND = 1e-6;

  /** Sums belong to the same table if their means agree to this share of each column's size. */
  static final double SAME_TABLE = 1e-9;

  /** A ray whose return is within this share of the best leaves no largest best book. */
  static final double RAY_RETURN = 1e-5;

  private final CanonicalProblem problem;
  private final ColumnStatistics statistics;
  private final TypicalSizes typical;

  public Tolerances(CanonicalProblem problem, ColumnStatistics statistics) {
    this.problem = problem;
    this.statistics = statistics;
    typical = new TypicalSizes(problem, statistics);
  }

  /** What a side's tolerance is a share of: itself, or for a side of 0 the size of the figure. */
  public double scale(int criterion, double side, double[] mix) {
    return side != 0 ? Math.abs(side) : narrowed(typical.figure(criterion), criterion, mix);
  }

  /** How far this mix's figure may lie beyond this side of its criterion. */
  public double side(int criterion, double side, double[] mix) {
    return SIDE * scale(criterion, side, mix);
  }

  /**
   * The size of the objective. Of several priced figures the smallest counts, since a prohibitive
   * price says nothing of the optimum.
   */
  double objective(double[] mix) {
    return problem
        .positions()
        .filter(c -> problem.cost(c).price() != 0)
        .mapToDouble(
            c ->
                Math.abs(problem.cost(c).price())
                    * narrowed(typical.figureAtTypicalMoney(c), c, mix))
        .filter(size -> size > 0)
        .min()
        .orElse(0);
  }

  /** A mix that is smaller than is typical gets a smaller size, and a larger one no larger. */
  private double narrowed(double size, int criterion, double[] mix) {
    double own = problem.figure(criterion).terms(mix, statistics);
    return Math.min(size, Math.max(own, typical.leastShare() * size));
  }

  /**
   * How far out a reduced cost that counts as 0 is still charged. It is twice the mix's exposure,
   * so that a mix which would gain by growing shows that gain in its gap.
   */
  double chargedExposure(int line, double exposure) {
    return Math.max(typical.leastShare() * typical.exposure(line), 2 * Math.abs(exposure));
  }
}
