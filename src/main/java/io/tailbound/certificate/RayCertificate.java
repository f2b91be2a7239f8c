package io.tailbound.certificate;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.canonical.RecessionProblem;
import io.tailbound.scan.ColumnStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Judges whether a problem is unbounded. It is if it allows some mix, and has a ray: a direction in
 * which that mix can grow for ever, and gain. This class poses both questions as problems, and the
 * solver's answers to them are checked like any other.
 *
 * <p>A return on capital stays finite along a ray. There the problem has no best mix if no allowed
 * mix has a better return than the ray, which is a third question.
 */
public final class RayCertificate {
  private final CanonicalProblem problem;
  private final ColumnStatistics statistics;
  private final CanonicalProblem feasibility;
  private final CanonicalProblem recession;

  RayCertificate(CanonicalProblem problem, ColumnStatistics statistics) {
    this.problem = problem;
    this.statistics = statistics;
    feasibility = problem.feasibility();
    recession = RecessionProblem.of(problem, statistics);
  }

  /** Asks for any allowed mix. */
  public CanonicalProblem feasibility() {
    return feasibility;
  }

  /** Asks for the best direction. */
  public CanonicalProblem recession() {
    return recession;
  }

  /** Asks for a mix whose return beats a ray's; null where the objective is no finite return. */
  public @Nullable CanonicalProblem betterReturn(Primal ray) {
    return problem.perCapital() && !Certificate.earnsOnNoCapital(ray)
        ? problem.withCapitalPriced(-ray.value() * (1 + Tolerances.RAY_RETURN))
        : null;
  }

  /** Whether a dual of the recession problem shows that no direction gains. */
  public boolean provesNoRay(Dual dual) {
    return dual.capitalPrice() == 0 && of(recession).boundAlone(dual) >= -Tolerances.NO_RAY_GAIN;
  }

  /** Whether a mix of the recession problem keeps every side, and gains, relative to its size. */
  public boolean isRay(Primal direction) {
    double[] exposures = direction.exposures();
    double size = recession.figure(recession.expectedResult()).terms(exposures, statistics);
    double gain = (-direction.cost() - direction.costError()) / size;
    double allowed = Math.min(Tolerances.SIDE, Tolerances.RAY_BREACH * gain);
    return of(recession).ofThisProblem(direction).isFeasible()
        && problem.utilityLoss().map(MeanUtilityLoss::neverSaturates).orElse(true)
        && gain > Tolerances.RAY_GAIN
        && recession
            .positions()
            .allMatch(
                c ->
                    direction.breach(c)
                        <= allowed * recession.figure(c).terms(exposures, statistics));
  }

  /**
   * What the answers to the questions prove.
   *
   * @param noBetterReturn a dual of {@link #betterReturn}, where that is asked
   */
  public Verdict judge(Primal allowed, Primal ray, @Nullable Dual noBetterReturn) {
    if (!of(feasibility).ofThisProblem(allowed).isFeasible() || !isRay(ray)) {
      return Verdict.UNDECIDED;
    }
    CanonicalProblem asked = betterReturn(ray);
    boolean unbeaten =
        asked == null
            || (noBetterReturn != null
                && noBetterReturn.problem().criteria().equals(asked.criteria())
                && noBetterReturn.problem().bounds().equals(asked.bounds())
                && of(noBetterReturn.problem()).provesNoGain(noBetterReturn));
    return unbeaten ? Verdict.UNBOUNDED : Verdict.UNDECIDED;
  }

  private Certificate of(CanonicalProblem question) {
    return new Certificate(question, statistics, 0);
  }
}
