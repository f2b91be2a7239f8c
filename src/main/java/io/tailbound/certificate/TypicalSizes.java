package io.tailbound.certificate;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Criterion;
import io.tailbound.canonical.Figure;
import io.tailbound.scan.ColumnStatistics;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How large a problem's exposures and figures can be expected to be, judged from its sides, its
 * bounds and the table's columns alone. The {@link Tolerances} are shares of these sizes.
 *
 * <p>The money that a line puts at risk is its exposure times the magnitude of its column.
 */
final class TypicalSizes {
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  private final CanonicalProblem problem;
  private final ColumnStatistics statistics;
  private final double[] exposures;

  /** The most money that one line can put at risk under the tightest criterion and the bounds. */
  private final double money;

  private final double leastShare;

  TypicalSizes(CanonicalProblem problem, ColumnStatistics statistics) {
    this.problem = problem;
    this.statistics = statistics;
    exposures = new double[problem.lines()];
    Arrays.fill(exposures, UNLIMITED);
    double tightest = largestMoney(line -> UNLIMITED);
    for (Criterion criterion : problem.criteria()) {
      double amount = criterion.cost().applies() ? firstAmount(criterion) : UNLIMITED;
      if (amount < UNLIMITED) {
        // A line alone takes the figure to that amount at an exposure of amount / size.
        double[] sizes = criterion.figure().sizes(statistics);
        tightest = Math.min(tightest, largestMoney(j -> sizes[j] > 0 ? amount / sizes[j] : 0));
        Arrays.setAll(exposures, line -> Math.min(exposures[line], amount / sizes[line]));
      }
    }
    money = tightest < UNLIMITED ? tightest : 1;
    Arrays.setAll(exposures, line -> withinBounds(line, exposures[line]));
    leastShare = Math.min(1, leastStatedMoney() / money);
  }

  /** The least value, other than 0, at which a criterion meets a side or its cost bends. */
  private static double firstAmount(Criterion criterion) {
    BoundedCost cost = criterion.cost();
    double amount = Math.min(nonZero(cost.min()), nonZero(cost.max()));
    for (BoundedCost.Tier tier : cost.tiers()) {
      // A curved tier costs as much as its argument once that is rate^(1 / (1 - exponent)).
      double bend =
          tier.exponent() > 1 ? Math.pow(tier.rate(), 1 / (1 - tier.exponent())) : UNLIMITED;
      amount = Math.min(amount, Math.min(nonZero(tier.above()), nonZero(bend)));
    }
    return Math.min(amount, criterion.figure().bendsAt());
  }

  /** An amount of 0 says nothing of a problem's size. */
  private static double nonZero(double amount) {
    return amount == 0 ? UNLIMITED : Math.abs(amount);
  }

  /** The most money that one line puts at risk, with each at this exposure or at its bound. */
  private double largestMoney(IntToDoubleFunction exposure) {
    return nonZero(
        IntStream.range(0, problem.lines())
            .mapToDouble(j -> Math.min(range(j), exposure.applyAsDouble(j)) * magnitude(j))
            .filter(Double::isFinite)
            .max()
            .orElse(0));
  }

  /** The least money, other than 0, that a line puts at risk at a bound or as it is in force. */
  private double leastStatedMoney() {
    return IntStream.range(0, problem.lines())
        .filter(line -> magnitude(line) > 0)
        .mapToObj(
            j ->
                DoubleStream.of(
                        problem.bounds().min()[j], problem.bounds().max()[j], problem.current()[j])
                    .map(exposure -> nonZero(exposure) * magnitude(j)))
        .flatMapToDouble(amounts -> amounts)
        .min()
        .orElse(UNLIMITED);
  }

  /** A line that no criterion limits is taken to put the typical money at risk. */
  private double withinBounds(int line, double limited) {
    double exposure =
        Math.min(range(line), limited < UNLIMITED ? limited : money / magnitude(line));
    return Math.max(forced(line), exposure < UNLIMITED ? exposure : 1);
  }

  private double magnitude(int line) {
    return statistics.magnitude(line);
  }

  private double range(int line) {
    return Math.max(Math.abs(problem.bounds().min()[line]), Math.abs(problem.bounds().max()[line]));
  }

  private double forced(int line) {
    return Math.abs(problem.bounds().clamp(line, 0));
  }

  /** The least exposure at which a line alone would reach a side or its bound. */
  double exposure(int line) {
    return exposures[line];
  }

  /**
   * The least amount that the problem states, as a share of its typical money. It is tiny where a
   * huge bound or limit stands in for none. The typical sizes may then be too large by this much.
   */
  double leastShare() {
    return leastShare;
  }

  /** The most that one line typically adds to a criterion's figure. */
  double figure(int criterion) {
    return largestTerm(criterion, this::exposure);
  }

  /** The same, with no line putting more at risk than the tightest criterion allows. */
  double figureAtTypicalMoney(int criterion) {
    return largestTerm(
        criterion, j -> Math.max(forced(j), Math.min(exposures[j], money / magnitude(j))));
  }

  private double largestTerm(int criterion, IntToDoubleFunction exposure) {
    Figure figure = problem.figure(criterion);
    return IntStream.range(0, problem.lines())
        .mapToDouble(line -> figure.size(line, statistics) * exposure.applyAsDouble(line))
        .max()
        .orElse(0);
  }
}
