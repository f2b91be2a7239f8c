package io.tailbound.certificate;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.Cvar;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.problem.Line;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ScanSums;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges the mixes of a search under whole numbers or VaR limits. It checks every rule on the whole
 * table. It takes the search's lower bound on trust, beyond that of the convex relaxation.
 */
public final class SearchCertificate {
  private final Certificate convex;
  private final CanonicalProblem problem;
  private final NonconvexRules rules;
  private final Tolerances tolerances;
  private final double mipGap;

  /** The statistics must be those of the whole table. */
  public SearchCertificate(
      CanonicalProblem problem, NonconvexRules rules, ColumnStatistics statistics, double mipGap) {
    this.problem = problem;
    this.rules = rules;
    this.mipGap = mipGap;
    convex = new Certificate(problem, statistics, mipGap);
    tolerances = new Tolerances(problem, statistics);
  }

  /** Null unless the sums show that the mix meets every rule. */
  public @Nullable Primal check(MixClaim claim, ScanSums sums) {
    Primal mix = convex.check(claim, sums);
    double[] exposures = claim.exposures();
    boolean allowed =
        mix != null
            && mix.isFeasible()
            && IntStream.range(0, exposures.length).allMatch(l -> isAllowed(l, exposures[l]))
            && rules.counts().stream().allMatch(count -> count.allows(exposures))
            && rules.varLimits().allMatch(tail -> meetsVar(tail, claim, sums));
    return allowed ? mix : null;
  }

  /** Whole numbers have no tolerance. */
  private boolean isAllowed(int position, double exposure) {
    Line line = rules.lines().get(position);
    return !line.hasWholeNumbers() || line.atLeast(exposure) == exposure;
  }

  /** The VaR is at most a level if the scenarios above that level weigh no more than the tail. */
  private boolean meetsVar(int tail, MixClaim claim, ScanSums sums) {
    Cvar cvar = problem.cvar(tail);
    double[] exposures = claim.exposures();
    double max = rules.varMaxes()[tail];
    double level =
        max
            + tolerances.side(tail, max, exposures)
            - cvar.meanTakenOff(exposures, sums.tail(tail))
            - Tolerances.ROUNDING * cvar.terms(exposures, sums.statistics());
    double beyond = cvar.weightAbove(exposures, claim.thresholds()[tail], level, sums);
    return beyond <= cvar.tailWeight(sums.statistics()) + cvar.weightRounding(sums.statistics());
  }

  /** Whether an allowed mix shows that the best return on capital is undefined. */
  public boolean earnsOnNoCapital(Primal mix) {
    return problem.perCapital() && Certificate.earnsOnNoCapital(mix);
  }

  /** Whether a lower bound on the costs less the result shows that no allowed mix earns. */
  public boolean provesNoGain(double bound) {
    return bound >= -Tolerances.NO_RAY_GAIN * tolerances.objective(new double[problem.lines()]);
  }

  /** The relative distance from a mix's objective down to a lower bound. */
  public double gap(Primal mix, double bound) {
    return convex.gap(mix, bound);
  }

  /**
   * Whether the gap is within {@code solver.mip_gap}.
   *
   * @throws IllegalStateException if the bound is above the value, which only a fault can cause
   */
  public boolean isOptimal(Primal mix, double bound) {
    double gap = gap(mix, bound);
    if (gap < -Tolerances.SEARCH_BOUND) {
      throw new IllegalStateException(
          "The search's lower bound %s is above the objective %s of an allowed mix. That is a fault in tailbound, so no answer is given."
              .formatted(bound, mix.value()));
    }
    return gap <= mipGap;
  }
}
