package io.tailbound.certificate;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ScanSums;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges the solver's claims about one problem. Throughout this package, a criterion's min and max
 * are its sides, and a line's min and max are its bounds. The terms of a sum are the absolute
 * values of the numbers in it, and their total sets its rounding error.
 *
 * <ul>
 *   <li><b>Optimal:</b> a {@link Primal} that is feasible, and a {@link Dual} whose lower bound is
 *       within the gap tolerance of its value.
 *   <li><b>Infeasible:</b> a dual of the problem with no costs whose bound is above 0, which is
 *       what any allowed mix would cost (Farkas's lemma).
 *   <li><b>Unbounded:</b> see {@link RayCertificate}.
 * </ul>
 */
public final class Certificate {
  private final CanonicalProblem problem;
  private final ColumnStatistics statistics;
  private final Tolerances tolerances;
  private final double gapTolerance;
  private final boolean needsNoRayProof;

  /** The statistics must be those of the whole table. */
  public Certificate(CanonicalProblem problem, ColumnStatistics statistics, double gapTolerance) {
    this.problem = problem;
    this.statistics = statistics;
    this.gapTolerance = gapTolerance;
    tolerances = new Tolerances(problem, statistics);
    Box bounds = problem.bounds();
    needsNoRayProof =
        problem.utilityLoss().filter(MeanUtilityLoss::neverSaturates).isPresent()
            && DoubleStream.concat(Arrays.stream(bounds.min()), Arrays.stream(bounds.max()))
                .anyMatch(Double::isInfinite);
  }

  /** Null if the sums do not determine the mix's figures, or contradict those that are claimed. */
  public @Nullable Primal check(MixClaim claim, ScanSums sums) {
    return isOfTheTable(sums) ? Primal.check(problem, tolerances, claim, sums) : null;
  }

  /** Null if the multipliers prove nothing for the whole table. */
  public @Nullable Dual check(Multipliers claim, ScanSums sums) {
    return isOfTheTable(sums) ? Dual.check(problem, tolerances, claim, sums) : null;
  }

  /** The solver also builds sums from samples, to guide it. Those prove nothing. */
  private boolean isOfTheTable(ScanSums sums) {
    ColumnStatistics given = sums.statistics();
    return given.scenarios() == statistics.scenarios()
        && IntStream.range(0, problem.lines())
            .allMatch(
                line ->
                    Math.abs(given.mean()[line] - statistics.mean()[line])
                        <= Tolerances.SAME_TABLE * statistics.magnitude(line));
  }

  /**
   * What a mix and a dual prove, together or alone.
   *
   * @param noRay whether a {@link RayCertificate} has shown that no direction gains for ever. Along
   *     such a direction a utility flattens out, so the gap closes though there is no optimum
   * @throws IllegalStateException if the bound is above the value, which only a fault can cause
   */
  public Verdict judge(@Nullable Primal mix, @Nullable Dual dual, boolean noRay) {
    if (problem.perCapital() && dual != null && dual.capitalPrice() == 0 && provesNoGain(dual)) {
      return Verdict.NO_RETURN;
    }
    if (mix == null || !ofThisProblem(mix).isFeasible()) {
      return Verdict.UNDECIDED;
    }
    if (problem.perCapital() && earnsOnNoCapital(mix)) {
      return Verdict.NO_CAPITAL;
    }
    boolean closed = problem.isFeasibility() || (dual != null && closesGap(mix, dual));
    return closed && (noRay || !needsNoRayProof) ? Verdict.OPTIMAL : Verdict.UNDECIDED;
  }

  /**
   * Whether the gap is within its tolerance. The value's own error counts against it. So does what
   * the mix may have gained by breaking a side, which near the edge of feasibility can be far more
   * than the breach.
   */
  private boolean closesGap(Primal mix, Dual dual) {
    double bound = lowerBound(mix, dual);
    double capital = problem.perCapital() ? mix.capital() : 1;
    double capitalError =
        problem.perCapital() ? dual.capitalPrice() * mix.error(problem.capital()) : 0;
    double error = (mix.costError() + capitalError) / capital;
    double rounding = Tolerances.DISAGREEMENT * dual.rounding(mix.exposures()) / capital;
    if (bound > mix.value() + error + rounding) {
      throw new IllegalStateException(
          "The lower bound "
              + bound
              + " is above the objective "
              + mix.value()
              + " of an allowed mix. That is a fault in tailbound, or in a utility that is not"
              + " convex, so no answer is given.");
    }
    double allowed = gapTolerance * gapScale(mix);
    return mix.value() + error - bound <= allowed && dual.worthOfBreach(mix) / capital <= allowed;
  }

  /**
   * A value that no allowed mix is below; negative infinity if the dual proves none. It also covers
   * mixes that break the sides as slightly as this one does, so it is never above this one's value.
   *
   * <p>For a return on capital it covers only the mixes with at least this one's capital K. The
   * dual gives costs + price * capital &ge; B, with B at most about 0, and so costs / capital &ge;
   * B / K - price. For a mix with 1/k of that capital, the gap may be k times as large.
   */
  public double lowerBound(@Nullable Primal mix, Dual dual) {
    if (mix == null) {
      return problem.perCapital() ? Double.NEGATIVE_INFINITY : boundAlone(dual);
    }
    double bound =
        ofThisProblem(dual).lowerBound(ofThisProblem(mix).exposures()) - dual.worthOfBreach(mix);
    if (!problem.perCapital()) {
      return bound;
    }
    double price = dual.capitalPrice();
    boolean matches =
        Math.abs(mix.value() + price) <= Math.max(gapTolerance, Tolerances.PRICE) * price;
    return matches ? Math.min(bound, 0) / mix.capital() - price : Double.NEGATIVE_INFINITY;
  }

  /** The relative distance from a mix's objective down to a lower bound. */
  public double gap(Primal mix, double bound) {
    return mix.value() == bound ? 0 : (mix.value() - bound) / gapScale(mix);
  }

  private double gapScale(Primal mix) {
    double least =
        problem.perCapital()
            ? 0
            : Tolerances.LEAST_OBJECTIVE * tolerances.objective(mix.exposures());
    return Math.max(Math.abs(mix.value()), least);
  }

  /**
   * Infeasible if these multipliers of the problem with no costs show that no mix is allowed.
   *
   * @param nearest the mix that came closest to being allowed
   */
  public Verdict judgeConflict(Multipliers claim, double[] nearest, ScanSums sums) {
    Dual dual = Dual.check(problem.feasibility(), tolerances, claim, sums);
    if (dual == null || !isOfTheTable(sums)) {
      return Verdict.UNDECIDED;
    }
    double eased = 0;
    for (int c : problem.positions().filter(c -> dual.multiplier(c) != 0).toArray()) {
      double side = dual.multiplier(c) > 0 ? problem.cost(c).max() : problem.cost(c).min();
      eased +=
          Math.abs(dual.multiplier(c)) * Tolerances.CONFLICT * tolerances.side(c, side, nearest);
    }
    return dual.lowerBound(nearest) > eased ? Verdict.INFEASIBLE : Verdict.UNDECIDED;
  }

  /** Whether no allowed mix has an objective below 0. */
  boolean provesNoGain(Dual dual) {
    return boundAlone(dual)
        >= -Tolerances.NO_EARNINGS * tolerances.objective(new double[problem.lines()]);
  }

  double boundAlone(Dual dual) {
    return ofThisProblem(dual).lowerBound(new double[problem.lines()]);
  }

  static boolean earnsOnNoCapital(Primal mix) {
    double earnings = -mix.cost() - mix.costError();
    double capital = mix.capital() + mix.error(mix.problem().capital());
    return earnings > 0 && capital <= Tolerances.NO_CAPITAL * earnings;
  }

  /** The certificate of whether this problem has a ray. */
  public RayCertificate forRays() {
    return new RayCertificate(problem, statistics);
  }

  Primal ofThisProblem(Primal mix) {
    requireSameProblem(mix.problem());
    return mix;
  }

  private Dual ofThisProblem(Dual dual) {
    requireSameProblem(dual.problem());
    return dual;
  }

  private void requireSameProblem(CanonicalProblem checkedAgainst) {
    if (checkedAgainst != problem) {
      throw new IllegalArgumentException("the claim was checked against another problem");
    }
  }
}
