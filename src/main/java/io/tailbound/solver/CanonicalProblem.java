package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Turnover;
import io.tailbound.problem.Utility;
import io.tailbound.scan.TailSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem in the solver's one form: minimise the rules' costs, plus the mean loss of a utility,
 * within the bounds. Diagnosis and the frontier pose variants of the user's goal.
 *
 * @param rules a limit for each tail, then the constraints, the turnover and the expected result
 * @param capital the position of the limit that is the capital
 * @param perCapital whether the costs are divided by the capital
 * @param reported whether every limit must be measured, even one that has no effect
 */
public record CanonicalProblem(
    List<TailSpec> tails,
    List<Criterion> rules,
    Box bounds,
    double[] current,
    @Nullable Utility utility,
    int capital,
    boolean perCapital,
    boolean reported) {

  /** The name of the limit that keeps a utility from ruin. */
  public static final String WEALTH = "objective.utility.wealth";

  /** Wealth must stay above this share of itself, since a utility is undefined at ruin. */
  static final double RUIN_MARGIN = 1e-8;

  private static final double NONE = Double.POSITIVE_INFINITY;
  private static final double[] NO_COEFFICIENTS = {};

  public static CanonicalProblem of(ResolvedProblem problem) {
    Objective objective = problem.objective();
    boolean minCvar = objective.kind().capitalWeight() > 0;
    Utility utility = objective.utility();
    List<TailSpec> tails = new ArrayList<>();
    List<Criterion> rules = new ArrayList<>();
    for (Limit limit : problem.limits()) {
      boolean capital = tails.size() == objective.limit();
      List<CapitalCost> tiers =
          objective.costOfCapital().stream().filter(tier -> capital && tier.rate() > 0).toList();
      int[] lines = limit.lines().stream().mapToInt(line -> line).toArray();
      tails.add(new TailSpec(lines, limit.alpha(), limit.aboveMean()));
      BoundedCost tariff = new BoundedCost(-NONE, limit.max(), capital && minCvar ? 1 : 0, tiers);
      rules.add(new Criterion(limit.name(), Criterion.Kind.LIMIT, NO_COEFFICIENTS, tariff));
    }
    if (utility != null) {
      tails.add(new TailSpec(IntStream.range(0, problem.lines().size()).toArray(), 1, false));
      double most = -utility.ruin() - RUIN_MARGIN * Math.abs(utility.ruin());
      BoundedCost tariff =
          new BoundedCost(-NONE, Double.isFinite(most) ? most : NONE, 0, List.of());
      rules.add(new Criterion(WEALTH, Criterion.Kind.LIMIT, NO_COEFFICIENTS, tariff));
    }
    for (Constraint constraint : problem.constraints()) {
      double[] coefficients = constraint.coefficients().stream().mapToDouble(c -> c).toArray();
      BoundedCost tariff = new BoundedCost(constraint.min(), constraint.max(), 0, List.of());
      rules.add(new Criterion(constraint.name(), Criterion.Kind.CONSTRAINT, coefficients, tariff));
    }
    Turnover turnover = Objects.requireNonNullElse(problem.turnover(), new Turnover(NONE, 0));
    BoundedCost moves = new BoundedCost(-NONE, turnover.max(), turnover.cost(), List.of());
    rules.add(new Criterion("turnover", Criterion.Kind.TURNOVER, NO_COEFFICIENTS, moves));
    BoundedCost gain =
        new BoundedCost(
            objective.minResult(), NONE, minCvar || utility != null ? 0 : -1, List.of());
    rules.add(new Criterion("min_result", Criterion.Kind.RESULT, NO_COEFFICIENTS, gain));
    return new CanonicalProblem(
        tails,
        rules,
        new Box(column(problem, Line::min), column(problem, Line::max)),
        column(problem, Line::current),
        utility,
        objective.limit(),
        objective.kind().dividesByCapital(),
        true);
  }

  private static double[] column(ResolvedProblem problem, ToDoubleFunction<Line> setting) {
    return problem.lines().stream().mapToDouble(setting).toArray();
  }

  public int lines() {
    return current.length;
  }

  public int[] allLines() {
    return IntStream.range(0, lines()).toArray();
  }

  public int turnoverRule() {
    return rules.size() - 2;
  }

  public int resultRule() {
    return rules.size() - 1;
  }

  public BoundedCost tariff(int rule) {
    return rules.get(rule).tariff();
  }

  /** Whether this is the limit that keeps a utility from ruin. */
  public boolean isWealth(int rule) {
    return rule < tails.size() && tails.get(rule).isWorstCase();
  }

  boolean applies(int rule) {
    return tariff(rule).applies() || (perCapital && rule == capital);
  }

  boolean tracks(int tail) {
    return applies(tail) || (reported && !isWealth(tail));
  }

  /** Whether any allowed mix will do. */
  boolean isFeasibility() {
    return utility == null
        && rules.stream().allMatch(rule -> rule.tariff().equals(rule.tariff().sidesOnly()));
  }

  /** Whether writing nothing meets every rule, at no cost. */
  public boolean allowsEmptyBookForFree() {
    double moves = Arrays.stream(current).map(Math::abs).sum();
    IntPredicate free =
        rule -> {
          double figure = rule == turnoverRule() ? moves : 0;
          return tariff(rule).breach(figure) == 0 && tariff(rule).cost(figure) == 0;
        };
    return IntStream.range(0, lines()).allMatch(line -> bounds.clamp(line, 0) == 0)
        && IntStream.range(0, rules.size()).allMatch(free);
  }

  public CanonicalProblem with(int rule, BoundedCost tariff) {
    List<Criterion> changed = new ArrayList<>(rules);
    changed.set(rule, rules.get(rule).with(tariff));
    return new CanonicalProblem(
        tails, changed, bounds, current, utility, capital, perCapital, reported);
  }

  public CanonicalProblem withMax(int rule, double max) {
    return with(rule, tariff(rule).withSides(tariff(rule).min(), max));
  }

  public CanonicalProblem withBounds(Box newBounds) {
    return new CanonicalProblem(
        tails, rules, newBounds, current, utility, capital, perCapital, reported);
  }

  /** The same goal, with every limit measured. */
  public CanonicalProblem reporting() {
    return new CanonicalProblem(tails, rules, bounds, current, utility, capital, perCapital, true);
  }

  /** Asks only for a mix that is allowed. */
  public CanonicalProblem feasibility() {
    List<Criterion> free =
        rules.stream().map(rule -> rule.with(rule.tariff().sidesOnly())).toList();
    return new CanonicalProblem(tails, free, bounds, current, null, capital, false, false);
  }
}
