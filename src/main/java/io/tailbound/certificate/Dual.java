package io.tailbound.certificate;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Figure;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ScanSums;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian that some multipliers define. It is an affine function of the mix, and is nowhere
 * above the cost of an allowed mix.
 *
 * <p>Take a criterion with a figure f, a cost g and a multiplier y. By the Fenchel-Young
 * inequality, g(f) &ge; y f - g*(y), where the conjugate g*(y) is the greatest y v - g(v) over the
 * values v within the sides. And y f &ge; y m for any minorant m of f, if y &ge; 0 or f is affine.
 * Summing over the criteria gives
 *
 * <pre>cost(mix) &ge; constant + reducedCosts . mix</pre>
 *
 * <p>so the least value of the right side within the bounds is a lower bound on the optimum.
 */
public final class Dual {
  private final CanonicalProblem problem;
  private final Tolerances tolerances;
  private final double[] multipliers;
  private final double capitalPrice;
  private final double[] reducedCosts;

  /** The total size of the numbers that were summed into each reduced cost. */
  private final double[] reducedCostTerms;

  private double constant;
  private double constantTerms;

  private Dual(CanonicalProblem problem, Tolerances tolerances, double capitalPrice) {
    this.problem = problem;
    this.tolerances = tolerances;
    this.capitalPrice = capitalPrice;
    multipliers = new double[problem.criteria().size()];
    reducedCosts = new double[problem.lines()];
    reducedCostTerms = new double[problem.lines()];
  }

  /** Null if some multiplier or dual variable is outside its range. */
  static @Nullable Dual check(
      CanonicalProblem problem, Tolerances tolerances, Multipliers claim, ScanSums sums) {
    CanonicalProblem priced =
        problem.perCapital() ? problem.withCapitalPriced(claim.capitalPrice()) : problem;
    Dual dual = new Dual(problem, tolerances, claim.capitalPrice());
    for (int c = 0; c < dual.multipliers.length; c++) {
      Figure figure = problem.figure(c);
      double multiplier = Conjugate.intoDomain(priced.cost(c), claim.values()[c]);
      if (!Double.isFinite(multiplier) || (multiplier < 0 && !figure.isAffine())) {
        return null;
      }
      if (multiplier != 0) {
        Figure.Minorant minorant = figure.minorant(claim.duals()[c], sums);
        if (minorant == null) {
          return null;
        }
        dual.add(multiplier, minorant);
      }
      Figure.Computed conjugate = Conjugate.of(priced.cost(c), multiplier);
      dual.multipliers[c] = multiplier;
      dual.constant -= conjugate.value();
      dual.constantTerms += conjugate.terms();
    }
    boolean finite =
        Double.isFinite(dual.constant)
            && Arrays.stream(dual.reducedCosts).allMatch(Double::isFinite);
    return finite ? dual : null;
  }

  private void add(double multiplier, Figure.Minorant minorant) {
    double size = Math.abs(multiplier);
    constant += multiplier * minorant.constant();
    constantTerms += size * minorant.constantTerms();
    Kernels.addScaled(multiplier, minorant.slopes(), reducedCosts, reducedCosts.length);
    Kernels.addScaled(size, minorant.slopeTerms(), reducedCostTerms, reducedCosts.length);
  }

  CanonicalProblem problem() {
    return problem;
  }

  double capitalPrice() {
    return capitalPrice;
  }

  double multiplier(int criterion) {
    return multipliers[criterion];
  }

  /** For each line, the rise in the Lagrangian per unit of exposure. */
  public double[] reducedCosts() {
    return reducedCosts.clone();
  }

  /**
   * The least value of the Lagrangian within the bounds, less its rounding error. It is negative
   * infinity if a line with a reduced cost has no bound to stop it.
   *
   * <p>A reduced cost that is within its tolerance of 0 is charged only out to some distance, which
   * is why the bound takes a mix. A larger mix is charged further out, so it only lowers the bound.
   */
  double lowerBound(double[] mix) {
    double bound = constant;
    double terms = constantTerms;
    for (int line = 0; line < reducedCosts.length; line++) {
      double cost = reducedCosts[line];
      double at = cost > 0 ? problem.bounds().min()[line] : problem.bounds().max()[line];
      if (Math.abs(cost) <= Tolerances.REDUCED_COST * reducedCostTerms[line]) {
        double furthest = tolerances.chargedExposure(line, mix[line]);
        at = Math.max(-furthest, Math.min(furthest, at));
      }
      bound += cost * at;
      terms += reducedCostTerms[line] * Math.abs(at);
    }
    return Double.isFinite(bound) ? bound - Tolerances.ROUNDING * terms : Double.NEGATIVE_INFINITY;
  }

  /** What a mix may have gained by lying outside its sides, to first order. */
  double worthOfBreach(Primal mix) {
    return problem.positions().mapToDouble(c -> Math.abs(multipliers[c]) * mix.breach(c)).sum();
  }

  /** The rounding error of the Lagrangian at a mix. */
  double rounding(double[] mix) {
    double[] sizes = Arrays.stream(mix).map(Math::abs).toArray();
    return Tolerances.ROUNDING * (constantTerms + Kernels.dot(reducedCostTerms, sizes));
  }
}
