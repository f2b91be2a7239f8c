package io.tailbound.canonical;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Utility;
import io.tailbound.scan.TailSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Minimise the sum of the criteria's costs, over the mixes within the bounds that keep each
 * criterion within its sides. The frontier and the diagnosis of a conflict pose variants of the
 * user's problem.
 *
 * <p>Criteria are known by their position, which is the same in every variant. The limits come
 * first, so that a limit's position is also that of its tail in a scan.
 */
public final class CanonicalProblem {
  /** The name of the limit on the worst scenario, which keeps a utility from ruin. */
  public static final String WEALTH = "objective.utility.wealth";

  private final List<Criterion> criteria;
  private final List<TailSpec> tails;
  private final Box bounds;
  private final int capital;
  private final int turnover;
  private final int expectedResult;
  private final boolean perCapital;
  private final boolean reported;

  /**
   * Poses a problem.
   *
   * @param capital the position of the limit whose CVaR is the capital
   * @param perCapital whether the sum of the costs is divided by the capital
   * @param reported whether every limit must be evaluated, even one that has no effect
   */
  CanonicalProblem(
      List<Criterion> criteria, Box bounds, int capital, boolean perCapital, boolean reported) {
    this.criteria = List.copyOf(criteria);
    this.bounds = bounds;
    this.capital = capital;
    this.perCapital = perCapital;
    this.reported = reported;
    tails = positionsOf(Cvar.class).mapToObj(tail -> cvar(tail).spec()).toList();
    turnover = positionsOf(TotalChange.class).findFirst().orElseThrow();
    expectedResult = positionsOf(ExpectedResult.class).findFirst().orElseThrow();
  }

  public static CanonicalProblem of(ResolvedProblem problem) {
    return Canonicaliser.canonicalise(problem);
  }

  public List<Criterion> criteria() {
    return criteria;
  }

  public IntStream positions() {
    return IntStream.range(0, criteria.size());
  }

  /** The positions of the criteria on this kind of figure. */
  public IntStream positionsOf(Class<? extends Figure> kind) {
    return positions().filter(criterion -> kind.isInstance(figure(criterion)));
  }

  public Figure figure(int criterion) {
    return criteria.get(criterion).figure();
  }

  public BoundedCost cost(int criterion) {
    return criteria.get(criterion).cost();
  }

  public List<TailSpec> tails() {
    return tails;
  }

  public Cvar cvar(int tail) {
    return (Cvar) figure(tail);
  }

  public Box bounds() {
    return bounds;
  }

  public int lines() {
    return bounds.min().length;
  }

  public int[] allLines() {
    return IntStream.range(0, lines()).toArray();
  }

  /** The exposures in force; 0 where none is given. */
  public double[] current() {
    return ((TotalChange) figure(turnover)).current();
  }

  /** The position of the limit whose CVaR is the capital. */
  public int capital() {
    return capital;
  }

  /** The position of the turnover. */
  public int turnover() {
    return turnover;
  }

  /** The position of the expected result. */
  public int expectedResult() {
    return expectedResult;
  }

  /** Whether the objective is the sum of the costs over the capital. */
  public boolean perCapital() {
    return perCapital;
  }

  /** Whether the user will see this problem's answer. */
  public boolean reported() {
    return reported;
  }

  /** The utility's figure, if the objective has one. */
  public Optional<MeanUtilityLoss> utilityLoss() {
    return positionsOf(MeanUtilityLoss.class)
        .filter(this::applies)
        .mapToObj(criterion -> (MeanUtilityLoss) figure(criterion))
        .findFirst();
  }

  /** The objective's utility, or one that is 0 everywhere. */
  public Utility utility() {
    return utilityLoss().map(MeanUtilityLoss::utility).orElse(MeanUtilityLoss.NONE);
  }

  /** Whether this is the limit that keeps a utility from ruin. */
  public boolean isWealth(int criterion) {
    return criterion < tails.size() && tails.get(criterion).isWorstCase();
  }

  /** Whether a criterion has any effect on the answer. */
  public boolean applies(int criterion) {
    return cost(criterion).applies() || (perCapital && criterion == capital);
  }

  /** Whether a criterion's figure is needed. One that takes a scan is left out where it can be. */
  public boolean tracks(int criterion) {
    return applies(criterion)
        || figure(criterion) instanceof ClosedFormFigure
        || (reported && criterion < tails.size() && !isWealth(criterion));
  }

  /** Whether any allowed mix will do. */
  public boolean isFeasibility() {
    return criteria.stream().noneMatch(criterion -> criterion.cost().isPriced());
  }

  /** The sum of the costs of these figures, before any division by the capital. */
  public double totalCost(double[] figures) {
    double total = 0;
    for (int criterion = 0; criterion < figures.length; criterion++) {
      total += applies(criterion) ? cost(criterion).at(figures[criterion]) : 0;
    }
    return total;
  }

  /** Whether writing nothing meets every criterion, at no cost. */
  public boolean allowsEmptyBookForFree() {
    double[] figures = new double[criteria.size()];
    figures[turnover] = Arrays.stream(current()).map(Math::abs).sum();
    return Arrays.stream(bounds.clamp(new double[lines()])).allMatch(exposure -> exposure == 0)
        && positions()
            .allMatch(c -> cost(c).breach(figures[c]) == 0 && cost(c).at(figures[c]) == 0);
  }

  public CanonicalProblem with(int criterion, BoundedCost cost) {
    List<Criterion> changed = new ArrayList<>(criteria);
    changed.set(criterion, criteria.get(criterion).with(cost));
    return new CanonicalProblem(changed, bounds, capital, perCapital, reported);
  }

  public CanonicalProblem withMax(int criterion, double max) {
    return with(criterion, cost(criterion).withSides(cost(criterion).min(), max));
  }

  public CanonicalProblem withBounds(Box newBounds) {
    return new CanonicalProblem(criteria, newBounds, capital, perCapital, reported);
  }

  /** The same problem, with every limit evaluated. */
  public CanonicalProblem reporting() {
    return new CanonicalProblem(criteria, bounds, capital, perCapital, true);
  }

  /** The utility is the last criterion, so the others keep their positions without it. */
  public CanonicalProblem withoutUtility() {
    List<Criterion> rest =
        criteria.stream().filter(c -> !(c.figure() instanceof MeanUtilityLoss)).toList();
    return new CanonicalProblem(rest, bounds, capital, perCapital, reported);
  }

  /** Asks only for a mix that is allowed. */
  public CanonicalProblem feasibility() {
    List<Criterion> free = criteria.stream().map(c -> c.with(c.cost().sidesOnly())).toList();
    return new CanonicalProblem(free, bounds, capital, false, false);
  }

  /**
   * Minimises the costs plus the capital at a price, in place of their ratio (Dinkelbach, 1967).
   */
  public CanonicalProblem withCapitalPriced(double price) {
    List<Criterion> priced = with(capital, cost(capital).withPrice(price)).criteria;
    return new CanonicalProblem(priced, bounds, capital, false, false);
  }
}
