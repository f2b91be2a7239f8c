package io.tailbound.study;

import io.tailbound.problem.Limit;
import io.tailbound.problem.MaxResult;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.simulation.GaussianBook;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Scores;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * The exact optimum of max-result on a Gaussian book, under bounds, one limit and a cost of
 * capital.
 *
 * <p>At a given mean, the CVaR rises with the sd. So the optimum lies on the mean-variance
 * frontier, whose mixes minimise variance / 2 - appetite * mean for some risk <em>appetite</em> of
 * at least 0. Along that frontier the capital and the objective are convex in the mean, so
 * bisection on the appetite finds the optimum.
 */
final class GaussianOptimum {
  /** The appetite is searched from 1 / VAST to VAST. The square of either still fits a double. */
  private static final double VAST = 1e100;

  /** This many halvings of the range of log(appetite) reach the precision of a double. */
  private static final int HALVINGS = 64;

  /** Relative to the mix's sd. A breach of the limit beyond this shows that no mix keeps it. */
  private static final double BREACH = 1e-10;

  private final GaussianBook book;
  private final ResolvedProblem problem;
  private final Limit limit;
  private final double tailMean;

  /** The capital is T_Z * sd - credit * mean: 0 for a limit above the mean, and otherwise 1. */
  private final double credit;

  private GaussianOptimum(GaussianBook book, ResolvedProblem problem) {
    this.book = book;
    this.problem = problem;
    this.limit = problem.capitalLimit();
    this.tailMean = Scores.tailMean(limit.alpha());
    this.credit = limit.aboveMean() ? 0 : 1;
  }

  /** Empty for any other kind of problem, and for one with no optimum. */
  static Optional<Truth> of(Model model, ResolvedProblem problem) {
    if (!GaussianBook.fits(model) || !covers(problem)) {
      return Optional.empty();
    }
    GaussianOptimum optimum = new GaussianOptimum(GaussianBook.of(model, problem), problem);
    return optimum.closedForm().or(optimum::alongFrontier);
  }

  private static boolean covers(ResolvedProblem problem) {
    Objective objective = problem.objective();
    Limit capital = problem.capitalLimit();
    return objective.kind() instanceof MaxResult
        && objective.minResult() == Double.NEGATIVE_INFINITY
        && problem.constraints().isEmpty()
        && problem.turnover() == null
        && capital.lines().size() == problem.lines().size()
        && problem.limits().stream().allMatch(l -> l.equals(capital) || Double.isInfinite(l.max()));
  }

  /**
   * The paper's formula (4.1), extended to any mean m: the mix is K S^-1 m / ((T_Z - s) s), for the
   * limit K, the covariance S and the Sharpe ratio s = sqrt(m' S^-1 m). It holds if no bound is
   * reached and capital has no cost.
   */
  private Optional<Truth> closedForm() {
    RealVector direction =
        new CholeskyDecomposition(book.covariance(), 0, 0).getSolver().solve(book.mean());
    double sharpe = Math.sqrt(direction.dotProduct(book.mean()));
    double appetite = limit.max() / ((tailMean - credit * sharpe) * sharpe);
    RealVector mix = direction.mapMultiply(appetite);
    boolean holds =
        problem.objective().costOfCapital().isEmpty()
            && limit.max() > 0
            && appetite > 0
            && appetite < VAST
            && IntStream.range(0, mix.getDimension()).allMatch(i -> allows(i, mix.getEntry(i)));
    return holds ? Optional.of(truth(mix, appetite, "the closed form (4.1)")) : Optional.empty();
  }

  private boolean allows(int line, double exposure) {
    return problem.lines().get(line).min() <= exposure
        && exposure <= problem.lines().get(line).max();
  }

  private Optional<Truth> alongFrontier() {
    VarianceFrontier frontier = new VarianceFrontier(book, problem.lines());
    double low = 1 / VAST;
    double high = VAST;
    if (gainsFromMore(frontier.at(high), high)
        && !frontier.at(high).equals(frontier.at(high / 2))) {
      return Optional.empty();
    }
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = Math.sqrt(low * high);
      if (gainsFromMore(frontier.at(middle), middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double appetite = low == 1 / VAST ? 0 : low;
    RealVector mix = frontier.at(appetite);
    return book.cvar(limit, mix) > limit.max() + BREACH * book.sd(mix)
        ? Optional.empty()
        : Optional.of(truth(mix, appetite, "a convex program on the closed-form CVaR"));
  }

  /** Whether the optimum lies at a higher appetite than this mix of the frontier. */
  private boolean gainsFromMore(RealVector mix, double appetite) {
    double capitalPerResult = capitalPerResult(mix, appetite);
    double capital = book.cvar(limit, mix);
    return capitalPerResult <= 0
        || (capital <= limit.max() && marginalCost(capital) < 1 / capitalPerResult);
  }

  /** Along the frontier, the sd rises by appetite / sd per unit of expected result. */
  private double capitalPerResult(RealVector mix, double appetite) {
    return tailMean * appetite / book.sd(mix) - credit;
  }

  private double marginalCost(double capital) {
    return problem.objective().costOfCapital().stream()
        .filter(cost -> capital > cost.above())
        .mapToDouble(c -> c.rate() * c.exponent() * Math.pow(capital - c.above(), c.exponent() - 1))
        .sum();
  }

  private Truth truth(RealVector mix, double appetite, String method) {
    double capital = book.cvar(limit, mix);
    double costs =
        problem.objective().costOfCapital().stream().mapToDouble(c -> c.at(capital)).sum();
    double sd = book.sd(mix);
    double sigma = sd == 0 ? 0 : sd * relativeSigma(1 / capitalPerResult(mix, appetite));
    return new Truth(
        costs - book.mean().dotProduct(mix),
        Arrays.stream(mix.toArray()).boxed().toList(),
        true,
        method,
        null,
        null,
        Double.isFinite(sigma) ? sigma : null);
  }

  /**
   * The sigma of the paper's Theorem 3.18, for a mix with an sd of 1. It is the sd of one
   * scenario's term of the Lagrangian, Z + price * (Z - z)+ / (1 - alpha), where Z is the standard
   * normal loss and z its VaR. A limit above the mean also takes off price * Z. The price of
   * capital is the limit's multiplier plus the slope of the cost of capital.
   */
  private double relativeSigma(double price) {
    double tail = 1 - limit.alpha();
    double z = Scores.at(limit.alpha());
    double excess = Scores.density(z) - z * tail;
    double excessVariance = tail - z * excess - excess * excess;
    double onLoss = 1 - (1 - credit) * price;
    double onExcess = price / tail;
    // The covariance of Z with (Z - z)+ is the tail's probability.
    return Math.sqrt(
        onLoss * onLoss + 2 * onLoss * onExcess * tail + onExcess * onExcess * excessVariance);
  }
}
