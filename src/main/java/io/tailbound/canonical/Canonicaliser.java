package io.tailbound.canonical;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.LossBasis;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ObjectiveKind;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.problem.Turnover;
import io.tailbound.problem.Utility;
import io.tailbound.scan.TailSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Turns the user's limits, constraints and objective into criteria, but for the {@link
 * NonconvexRules}.
 */
final class Canonicaliser {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private Canonicaliser() {}

  static CanonicalProblem canonicalise(ResolvedProblem problem) {
    Objective objective = problem.objective();
    ObjectiveKind kind = objective.kind();
    Optional<Utility> utility = Optional.ofNullable(objective.utility());
    List<Criterion> criteria = new ArrayList<>();
    for (Limit limit : problem.limits()) {
      int tail = criteria.size();
      int[] lines = limit.lines().stream().mapToInt(line -> line).toArray();
      double max = limit.measure() == RiskMeasure.CVAR ? limit.max() : NONE;
      BoundedCost cost =
          tail == objective.limit()
              ? new BoundedCost(-NONE, max, kind.capitalWeight(), tiers(objective))
              : BoundedCost.between(-NONE, max);
      int condition =
          limit.events() == null
              ? TailSpec.ALL_ROWS
              : problem.eventConditions().indexOf(limit.events());
      boolean occurrence = limit.basis() == LossBasis.OCCURRENCE;
      TailSpec spec = new TailSpec(lines, limit.alpha(), limit.aboveMean(), occurrence, condition);
      criteria.add(new Criterion(limit.name(), new Cvar(tail, spec), cost));
    }
    utility.ifPresent(
        given -> criteria.add(wealth(given, criteria.size(), problem.lines().size())));
    for (Constraint constraint : problem.constraints().stream().filter(c -> !c.counts()).toList()) {
      double[] weights = constraint.coefficients().stream().mapToDouble(c -> c).toArray();
      BoundedCost sides = BoundedCost.between(constraint.min(), constraint.max());
      criteria.add(new Criterion(constraint.name(), new WeightedSum(weights), sides));
    }
    Turnover turnover = Objects.requireNonNullElse(problem.turnover(), new Turnover(NONE, 0));
    criteria.add(
        new Criterion(
            "turnover",
            new TotalChange(column(problem, Line::current)),
            BoundedCost.between(-NONE, turnover.max()).withPrice(turnover.cost())));
    criteria.add(
        new Criterion(
            "min_result",
            new ExpectedResult(),
            BoundedCost.between(objective.minResult(), NONE).withPrice(0 - kind.resultWeight())));
    utility.ifPresent(
        given ->
            criteria.add(
                new Criterion(
                    "utility", new MeanUtilityLoss(given), BoundedCost.free().withPrice(1))));
    Box bounds = new Box(column(problem, Line::min), column(problem, Line::max));
    return new CanonicalProblem(criteria, bounds, objective.limit(), kind.dividesByCapital(), true);
  }

  private static List<BoundedCost.Tier> tiers(Objective objective) {
    return objective.costOfCapital().stream()
        .filter(tier -> tier.rate() > 0)
        .map(tier -> new BoundedCost.Tier(tier.rate(), tier.above(), tier.exponent()))
        .toList();
  }

  /**
   * Ruin is ruled out by a limit on the worst scenario's loss. It has no max if there is no ruin.
   */
  private static Criterion wealth(Utility utility, int tail, int lines) {
    double most = -utility.ruin() - MeanUtilityLoss.RUIN_MARGIN * Math.abs(utility.ruin());
    return new Criterion(
        CanonicalProblem.WEALTH,
        new Cvar(tail, new TailSpec(IntStream.range(0, lines).toArray(), 1, false)),
        BoundedCost.between(-NONE, Double.isFinite(most) ? most : NONE));
  }

  private static double[] column(ResolvedProblem problem, ToDoubleFunction<Line> setting) {
    return problem.lines().stream().mapToDouble(setting).toArray();
  }
}
