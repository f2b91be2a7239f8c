package io.tailbound.certificate;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Figure;
import io.tailbound.scan.ScanSums;
import org.jspecify.annotations.Nullable;

/**
 * A mix whose claimed figures have been computed again from a scan's sums. A CVaR is computed at
 * the claimed threshold, and any threshold gives an upper bound on it. That is all that a proof
 * needs.
 */
public final class Primal {
  private final CanonicalProblem problem;
  private final Tolerances tolerances;
  private final MixClaim claim;
  private final double[] errors;

  private Primal(CanonicalProblem problem, Tolerances tolerances, MixClaim claim, double[] errors) {
    this.problem = problem;
    this.tolerances = tolerances;
    this.claim = claim;
    this.errors = errors;
  }

  /** Null if the sums do not determine the figures, or contradict the claim. */
  static @Nullable Primal check(
      CanonicalProblem problem, Tolerances tolerances, MixClaim claim, ScanSums sums) {
    double[] errors = new double[problem.criteria().size()];
    for (int c : problem.positions().filter(problem::tracks).toArray()) {
      Figure.Computed computed =
          problem.figure(c).value(claim.exposures(), claim.thresholds()[c], sums);
      if (computed == null) {
        return null;
      }
      double rounding = Tolerances.ROUNDING * computed.terms();
      double difference = Math.abs(claim.figures()[c] - computed.value());
      if (!(difference <= Tolerances.DISAGREEMENT * rounding)) {
        return null;
      }
      errors[c] = rounding + difference + computed.error();
    }
    return new Primal(problem, tolerances, claim, errors);
  }

  CanonicalProblem problem() {
    return problem;
  }

  double[] exposures() {
    return claim.exposures();
  }

  double figure(int criterion) {
    return claim.figures()[criterion];
  }

  /** A bound on how far the true figure is from the claimed one. */
  double error(int criterion) {
    return errors[criterion];
  }

  /** The furthest that the true figure may lie outside its sides. */
  public double breach(int criterion) {
    BoundedCost cost = problem.cost(criterion);
    return problem.applies(criterion)
        ? Math.max(
            cost.breach(figure(criterion) + error(criterion)),
            cost.breach(figure(criterion) - error(criterion)))
        : 0;
  }

  /** Whether a figure is within the tolerance of its sides, however it was rounded. */
  public boolean meets(int criterion) {
    BoundedCost cost = problem.cost(criterion);
    boolean nearMax = figure(criterion) + error(criterion) > cost.max();
    double breach = breach(criterion);
    return breach == 0
        || breach <= tolerances.side(criterion, nearMax ? cost.max() : cost.min(), exposures());
  }

  /** Whether the mix is allowed. The bounds have no tolerance. */
  public boolean isFeasible() {
    return problem.bounds().contains(exposures()) && problem.positions().allMatch(this::meets);
  }

  /** The sum of the costs, before any division by the capital. */
  double cost() {
    return problem.totalCost(claim.figures());
  }

  /** A bound on how far the true sum of the costs is above that. */
  double costError() {
    double error = 0;
    for (int c : problem.positions().filter(problem::applies).toArray()) {
      error += Math.abs(problem.cost(c).slopeAbove(figure(c) + error(c))) * error(c);
    }
    return error;
  }

  double capital() {
    return figure(problem.capital());
  }

  /** The objective; NaN for a return on a capital that is not above 0. */
  public double value() {
    if (problem.perCapital()) {
      return capital() > error(problem.capital()) ? cost() / capital() : Double.NaN;
    }
    return cost();
  }
}
