package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.problem.CapitalCost;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Poses the question whether a goal is unbounded: is there a direction in which an allowed mix can
 * grow for ever, and gain? All figures scale with the mix, so every side and threshold becomes 0.
 */
final class RecessionProblem {
  /** A direction must gain this share of its size, which is far above the solver's error. */
  private static final double LEAST_GAIN = 1e-8;

  private RecessionProblem() {}

  /** The ratio is the best return on capital so far, where that is the objective. */
  static CanonicalProblem goal(CanonicalProblem goal, ColumnStatistics totals, double ratio) {
    List<Criterion> rules = new ArrayList<>();
    for (int r = 0; r < goal.rules().size(); r++) {
      BoundedCost tariff = goal.tariff(r);
      double price = tariff.price();
      boolean capped = Double.isFinite(tariff.max());
      List<CapitalCost> tiers = new ArrayList<>();
      for (CapitalCost tier : tariff.tiers()) {
        // A curved cost outgrows any gain.
        capped |= tier.exponent() > 1;
        tiers.add(new CapitalCost(tier.rate(), 0, 1));
      }
      if (goal.perCapital() && r == goal.capital()) {
        // A direction that merely keeps the ratio leaves no largest book.
        price += ratio * (1 - 1e-5);
      }
      if (goal.utility() != null) {
        // A utility gains for ever only where no scenario loses and nothing is charged.
        capped |= goal.isWealth(r) || price > 0 || !tiers.isEmpty();
        price = r == goal.resultRule() ? -1 : 0;
        tiers.clear();
      }
      double min = Double.isFinite(tariff.min()) ? 0 : tariff.min();
      rules.add(
          goal.rules().get(r).with(new BoundedCost(min, capped ? 0 : tariff.max(), price, tiers)));
    }
    double[] min = new double[goal.lines()];
    double[] max = new double[goal.lines()];
    for (int line = 0; line < goal.lines(); line++) {
      double unit = totals.magnitude(line) > 0 ? 1 / totals.magnitude(line) : 1;
      min[line] = Double.isFinite(goal.bounds().min()[line]) ? 0 : -unit;
      max[line] = Double.isFinite(goal.bounds().max()[line]) ? 0 : unit;
    }
    return new CanonicalProblem(
        goal.tails(),
        rules,
        new Box(min, max),
        new double[goal.lines()],
        null,
        goal.capital(),
        false,
        false);
  }

  /** Whether some line never loses in these rows, on a side where it has no bound. */
  static boolean seemsRiskless(CanonicalProblem goal, Sample rows) {
    for (int line = 0; line < goal.lines(); line++) {
      int column = line;
      DoubleSummaryStatistics results =
          IntStream.range(0, rows.size())
              .mapToDouble(row -> rows.values()[row * rows.width() + column])
              .summaryStatistics();
      boolean up = Double.isInfinite(goal.bounds().max()[line]) && results.getMin() >= 0;
      boolean down = Double.isInfinite(goal.bounds().min()[line]) && results.getMax() <= 0;
      if (up || down) {
        return true;
      }
    }
    return false;
  }

  static boolean gains(ExactEvaluation direction) {
    return direction.value() < -LEAST_GAIN;
  }
}
