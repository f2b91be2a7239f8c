package io.tailbound.certificate;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Criterion;
import io.tailbound.canonical.Figure;
import io.tailbound.scan.ColumnStatistics;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Every allowance that a proof makes. The sizes that they are shares of come from the problem's
 * sides and bounds and from the table's columns. None comes from the mix, since a mix that ran away
 * would otherwise widen its own allowances.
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
   * A reduced cost within this share of its terms counts as 0 beyond the size of the exposure. It
   * would be exactly 0 if the line's column were moved by this share. Without such an allowance no
   * line with an infinite bound could be proven; linear programming codes commonly allow 1e-7.
   */
  static final double REDUCED_COST = 1e-9;

  /** The gap of an objective near 0 is taken relative to this share of its typical size. */
  static final double LEAST_OBJECTIVE = 1e-3;

  /** A price of capital proves a return within this share of it. The solver aims 1e-9 below. */
  static final double PRICE = 4e-9;

  /** Costs less earnings above minus this share of their typical size count as no earnings. */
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

  /** A ray whose return is within this share of the best leaves no largest best book. */
  static final double RAY_RETURN = 1e-5;

  private static final double NONE = Double.POSITIVE_INFINITY;

  private final CanonicalProblem problem;
  private final ColumnStatistics statistics;
  private final double[] exposures;
  private final double money;

  public Tolerances(CanonicalProblem problem, ColumnStatistics statistics) {
    this.problem = problem;
    this.statistics = statistics;
    exposures = new double[problem.lines()];
    Arrays.fill(exposures, NONE);
    double least = largestMoney(line -> NONE);
    for (Criterion criterion : problem.criteria()) {
      double amount = criterion.cost().applies() ? amount(criterion) : NONE;
      double[] sizes =
          amount < NONE ? criterion.figure().sizes(statistics) : new double[problem.lines()];
      least = Math.min(least, largestMoney(line -> sizes[line] > 0 ? amount / sizes[line] : 0));
      Arrays.setAll(exposures, line -> Math.min(exposures[line], amount / sizes[line]));
    }
    money = least < NONE ? least : 1;
    for (int line = 0; line < exposures.length; line++) {
      double exposure =
          Math.min(range(line), exposures[line] < NONE ? exposures[line] : forMoney(line));
      exposures[line] = Math.max(forced(line), exposure < NONE ? exposure : 1);
    }
  }

  /** The least value, other than 0, at which something happens to a criterion. */
  private static double amount(Criterion criterion) {
    BoundedCost cost = criterion.cost();
    double amount = Math.min(orNone(cost.min()), orNone(cost.max()));
    for (BoundedCost.Tier tier : cost.tiers()) {
      // A curved tier costs as much as its argument once that is rate^(1 / (1 - exponent)).
      double bend = tier.exponent() > 1 ? Math.pow(tier.rate(), 1 / (1 - tier.exponent())) : NONE;
      amount = Math.min(amount, Math.min(orNone(tier.above()), orNone(bend)));
    }
    return Math.min(amount, criterion.figure().bendsAt());
  }

  private static double orNone(double value) {
    return value == 0 ? NONE : Math.abs(value);
  }

  /** The most money that one line puts at risk, with each at this exposure or at its bound. */
  private double largestMoney(IntToDoubleFunction exposure) {
    return orNone(
        IntStream.range(0, problem.lines())
            .mapToDouble(
                line ->
                    Math.min(range(line), exposure.applyAsDouble(line))
                        * statistics.magnitude(line))
            .filter(Double::isFinite)
            .max()
            .orElse(0));
  }

  private double range(int line) {
    return Math.max(Math.abs(problem.bounds().min()[line]), Math.abs(problem.bounds().max()[line]));
  }

  private double forced(int line) {
    return Math.abs(problem.bounds().clamp(line, 0));
  }

  private double forMoney(int line) {
    return money / statistics.magnitude(line);
  }

  /**
   * The typical size of a line's exposure: the least at which it alone would reach a side or its
   * bound, but no less than its bounds force.
   */
  public double exposure(int line) {
    return exposures[line];
  }

  /** What a side's tolerance is a share of: itself, or for 0 the figure's largest typical term. */
  public double scale(int criterion, double side) {
    return side != 0 ? Math.abs(side) : largestTerm(criterion, this::exposure);
  }

  /** How far a figure may lie beyond this side of its criterion. */
  public double side(int criterion, double side) {
    return SIDE * scale(criterion, side);
  }

  /**
   * The typical size of the objective, at the money that the tightest criterion allows. Of several
   * priced figures the smallest counts, since a prohibitive price says nothing of the optimum.
   */
  double objective() {
    IntToDoubleFunction exposure =
        line -> Math.max(forced(line), Math.min(exposures[line], forMoney(line)));
    return problem
        .positions()
        .filter(c -> problem.cost(c).price() != 0)
        .mapToDouble(c -> Math.abs(problem.cost(c).price()) * largestTerm(c, exposure))
        .filter(size -> size > 0)
        .min()
        .orElse(0);
  }

  private double largestTerm(int criterion, IntToDoubleFunction exposure) {
    Figure figure = problem.figure(criterion);
    return IntStream.range(0, problem.lines())
        .mapToDouble(line -> figure.size(line, statistics) * exposure.applyAsDouble(line))
        .max()
        .orElse(0);
  }
}
