package io.tailbound.canonical;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.scan.ColumnStatistics;
import java.util.ArrayList;
import java.util.List;

/**
 * Asks whether there is a ray: a direction in which an allowed mix can grow for ever, and gain. Far
 * from the origin every figure scales with the mix, so each finite side, bound and threshold counts
 * as 0 (Rockafellar, Convex Analysis, sections 8 and 27). Each line of a direction is capped at one
 * unit of money, so the problem has an optimum. That optimum is below 0 just if there is a ray.
 */
public final class RecessionProblem {
  private RecessionProblem() {}

  public static CanonicalProblem of(CanonicalProblem problem, ColumnStatistics statistics) {
    List<Criterion> criteria = new ArrayList<>();
    for (int c = 0; c < problem.criteria().size(); c++) {
      Criterion criterion = problem.criteria().get(c);
      BoundedCost cost = recession(criterion.cost());
      cost = problem.utilityLoss().isPresent() ? underUtility(problem, c, cost) : cost;
      criteria.add(new Criterion(criterion.name(), criterion.figure().recession(), cost));
    }
    double[] min = new double[problem.lines()];
    double[] max = new double[problem.lines()];
    for (int line = 0; line < problem.lines(); line++) {
      double unit = statistics.magnitude(line) > 0 ? 1 / statistics.magnitude(line) : 1;
      min[line] = Double.isFinite(problem.bounds().min()[line]) ? 0 : -unit;
      max[line] = Double.isFinite(problem.bounds().max()[line]) ? 0 : unit;
    }
    return new CanonicalProblem(
        criteria, new Box(min, max), problem.capital(), problem.perCapital(), false);
  }

  /** A cost that curves outgrows any gain, so it acts as a side. */
  private static BoundedCost recession(BoundedCost cost) {
    boolean capped =
        Double.isFinite(cost.max()) || cost.tiers().stream().anyMatch(tier -> tier.exponent() > 1);
    return new BoundedCost(
        Double.isFinite(cost.min()) ? 0 : cost.min(),
        capped ? 0 : cost.max(),
        cost.price(),
        cost.tiers().stream().map(tier -> new BoundedCost.Tier(tier.rate(), 0, 1)).toList());
  }

  /**
   * A utility's gain flattens out, so it goes on for ever only in a direction in which no scenario
   * loses and nothing is charged. Any gain in the mean then shows that some scenario gains.
   */
  private static BoundedCost underUtility(CanonicalProblem problem, int c, BoundedCost cost) {
    if (c == problem.expectedResult()) {
      return cost.withPrice(-1);
    }
    if (problem.isWealth(c)) {
      return BoundedCost.between(cost.min(), 0);
    }
    // Where no scenario loses, no CVaR of the whole book's loss is above 0.
    boolean implied =
        problem.figure(c) instanceof Cvar cvar
            && cvar.spec().lines().length == problem.lines()
            && !cvar.spec().aboveMean()
            && !cvar.spec().usesEvents();
    if (implied || problem.figure(c) instanceof MeanUtilityLoss) {
      return BoundedCost.free();
    }
    return BoundedCost.between(cost.min(), cost.isPriced() ? 0 : cost.max());
  }
}
