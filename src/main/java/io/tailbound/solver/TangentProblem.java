package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.scan.ColumnStatistics;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A problem with each figure but the turnover replaced by an affine function, solved roughly in
 * time that is linear in the lines. With one limit this is writing the lines in order of their
 * return on Euler capital, until the limit is used up.
 *
 * <p>Given the multipliers, each line's best exposure has a closed form. So the multipliers are
 * found one at a time, by bisection. A slight pull towards a central mix makes the exposures
 * continuous in them, and picks a mix where no figure is priced.
 */
final class TangentProblem {
  /** A line crosses its whole range once its slope is this share of a typical one. */
  private static final double PULL = 1e-3;

  /** A side's multiplier is sought between these, in scaled units, to about four digits. */
  private static final double LEAST_MULTIPLIER = 1e-7;

  private static final double MOST_MULTIPLIER = 1e4;
  private static final int BISECTIONS = 18;

  private final CanonicalProblem problem;
  private final Scaling scaling;
  private final double[] min;
  private final double[] max;
  private final double[] current;

  /** How far each line moves from the centre per unit of its slope. */
  private final double[] reach;

  private final double[] multipliers;

  /** Each line's best exposure, but for the turnover and the bounds. */
  private double[] wanted = new double[0];

  TangentProblem(CanonicalProblem problem, ModelEvaluation start, Box region) {
    this.problem = problem;
    double[] mix = start.exposures();
    ColumnStatistics statistics = start.model().statistics();
    scaling = Scaling.around(problem, start.model(), mix);
    current = problem.current();
    multipliers = new double[problem.criteria().size()];
    min = new double[mix.length];
    max = new double[mix.length];
    reach = new double[mix.length];
    double book = start.size();
    for (int line = 0; line < mix.length; line++) {
      double unit = scaling.exposures()[line];
      min[line] = region.clamp(line, -unit);
      max[line] = region.clamp(line, unit);
      double share = book > 0 ? Math.max(1e-9, unit * statistics.magnitude(line) / book) : 1;
      reach[line] = unit * unit / (PULL * share * scaling.objective());
    }
  }

  /** Pulls each line towards the centre with at least this curvature. */
  TangentProblem curvedBy(double[] curvatures) {
    Arrays.setAll(reach, line -> Math.min(reach[line], 1 / curvatures[line]));
    return this;
  }

  double[] multipliers() {
    return multipliers;
  }

  /**
   * The best mix, starting from the last multipliers.
   *
   * @param figures by position, for each criterion that applies
   * @param sweeps how often each multiplier is found again, given the others
   */
  double[] solve(Tangent[] figures, double[] centre, int sweeps) {
    int[] applying = problem.positions().filter(problem::applies).toArray();
    wanted = centre.clone();
    for (int c : applying) {
      multipliers[c] = isFixed(c) ? problem.cost(c).price() : multipliers[c];
      push(c, figures[c], multipliers[c]);
    }
    int[] sought = IntStream.of(applying).filter(c -> !isFixed(c)).toArray();
    for (int sweep = 0; sweep < (sought.length > 1 ? sweeps : 1); sweep++) {
      for (int c : sought) {
        push(c, figures[c], -multipliers[c]);
        multipliers[c] = findMultiplier(c, figures[c]);
        push(c, figures[c], multipliers[c]);
      }
    }
    double[] mix = new double[centre.length];
    for (int line = 0; line < mix.length; line++) {
      mix[line] = exposure(line, wanted[line], multipliers[problem.turnover()]);
    }
    return mix;
  }

  private boolean isFixed(int criterion) {
    return !problem.cost(criterion).hasSide() && problem.cost(criterion).tiers().isEmpty();
  }

  private void push(int criterion, Tangent figure, double multiplier) {
    for (int line = 0; criterion != problem.turnover() && line < wanted.length; line++) {
      wanted[line] -= multiplier * figure.slopes()[line] * reach[line];
    }
  }

  /** The turnover draws a line towards its exposure in force, and holds it there. */
  private double exposure(int line, double free, double turnover) {
    double drawn = turnover * reach[line];
    double exposure = Math.max(free - drawn, Math.min(free + drawn, current[line]));
    return Math.max(min[line], Math.min(max[line], exposure));
  }

  private double findMultiplier(int criterion, Tangent figure) {
    BoundedCost cost = problem.cost(criterion);
    double sign = direction(cost, cost.price(), value(criterion, figure, cost.price()));
    double unit = sign * scaling.objective() / scaling.figures()[criterion];
    double low = LEAST_MULTIPLIER;
    double high = MOST_MULTIPLIER;
    for (int step = 0; sign != 0 && step < BISECTIONS; step++) {
      double middle = Math.sqrt(low * high);
      double multiplier = cost.price() + middle * unit;
      if (direction(cost, multiplier, value(criterion, figure, multiplier)) == sign) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return cost.price() + high * unit;
  }

  /** Whether a multiplier that leads to this value must rise (1), fall (-1) or stay (0). */
  private static double direction(BoundedCost cost, double multiplier, double value) {
    if (cost.breach(value) > 0) {
      return value > cost.max() ? 1 : -1;
    }
    return Math.signum(cost.slopeBelow(value) - multiplier);
  }

  /** A criterion's figure at the best mix, were this its multiplier. */
  private double value(int criterion, Tangent figure, double multiplier) {
    double value = 0;
    if (criterion == problem.turnover()) {
      for (int line = 0; line < wanted.length; line++) {
        value += Math.abs(exposure(line, wanted[line], multiplier) - current[line]);
      }
      return value;
    }
    double turnover = multipliers[problem.turnover()];
    for (int line = 0; line < wanted.length; line++) {
      double slope = figure.slopes()[line];
      if (slope != 0) {
        value += slope * exposure(line, wanted[line] - multiplier * slope * reach[line], turnover);
      }
    }
    return figure.constant() + value;
  }
}
