package io.tailbound.solver;

import io.tailbound.certificate.Certificate;
import io.tailbound.certificate.Dual;
import io.tailbound.certificate.Primal;
import io.tailbound.certificate.Verdict;
import io.tailbound.scan.ScanSums;
import org.jspecify.annotations.Nullable;

/**
 * The best mix and the best lower bound that a search has, and the certificate's verdict on them.
 * It is immutable: offering it more returns new evidence.
 *
 * @param best the best feasible mix; or the one that earns on no capital, under that verdict
 * @param noRay whether it has been proven that no direction gains for ever
 */
record Evidence(
    Certificate certificate,
    @Nullable Incumbent best,
    @Nullable DualProof bound,
    boolean noRay,
    Verdict verdict) {

  /** A later mix that is worse by no more than this share still wins, as it is the more precise. */
  private static final double AS_GOOD = 1e-11;

  /** A feasible mix, as the solver evaluated it and as the certificate checked it. */
  record Incumbent(ExactEvaluation evaluation, Primal primal) {}

  /** Multipliers, as the solver found them and as the certificate checked them. */
  record DualProof(SubproblemSolution solution, Dual dual) {}

  static Evidence none(Certificate certificate) {
    return new Evidence(certificate, null, null, false, Verdict.UNDECIDED);
  }

  boolean isDecided() {
    return verdict != Verdict.UNDECIDED;
  }

  @Nullable Primal primal() {
    return best == null ? null : best.primal;
  }

  @Nullable Dual dual() {
    return bound == null ? null : bound.dual;
  }

  /** Takes a mix if the certificate confirms that it is feasible, and it decides or is no worse. */
  Evidence withMix(@Nullable ExactEvaluation mix) {
    Primal primal = mix == null ? null : certificate.check(mix.claim(), mix.model().sums());
    if (mix == null || primal == null || !primal.isFeasible()) {
      return this;
    }
    Evidence next = judged(new Incumbent(mix, primal), bound, noRay);
    double value = mix.value();
    boolean noWorse =
        Double.isFinite(value)
            && (best == null || value <= best.primal.value() + AS_GOOD * Math.abs(value));
    return next.isDecided() || (noWorse && !isDecided()) ? next : this;
  }

  /** Takes multipliers if they prove a conflict, or hold and give a bound that is no lower. */
  Evidence withMultipliers(SubproblemSolution solution, ScanSums sums) {
    if (solution.conflict()) {
      return withConflict(
          certificate.judgeConflict(solution.multipliers(), solution.exposures(), sums));
    }
    Dual dual = certificate.check(solution.multipliers(), sums);
    if (dual == null) {
      return this;
    }
    Evidence next = judged(best, new DualProof(solution, dual), noRay);
    return next.isDecided() || next.lowerBound() >= lowerBound() ? next : this;
  }

  /** A conflict is proven only to a tolerance, so an allowed mix in hand outweighs it. */
  Evidence withConflict(Verdict reached) {
    return best == null ? decided(reached) : this;
  }

  Evidence withNoRay() {
    return judged(best, bound, true);
  }

  /** With a verdict that the certificate reached on other evidence. */
  Evidence decided(Verdict reached) {
    return new Evidence(certificate, best, bound, noRay, reached);
  }

  /** Whether the mix would be optimal, if only it were known that there is no ray. */
  boolean awaitsNoRayProof() {
    return !isDecided() && withNoRay().isDecided();
  }

  private Evidence judged(@Nullable Incumbent mix, @Nullable DualProof proof, boolean rayless) {
    Verdict reached =
        certificate.judge(
            mix == null ? null : mix.primal, proof == null ? null : proof.dual, rayless);
    return new Evidence(certificate, mix, proof, rayless, reached);
  }

  /** Negative infinity while none is proven. */
  double lowerBound() {
    return bound == null ? Double.NEGATIVE_INFINITY : certificate.lowerBound(primal(), bound.dual);
  }
}
