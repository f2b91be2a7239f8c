package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.Primal;
import io.tailbound.certificate.SearchCertificate;
import io.tailbound.certificate.Verdict;
import io.tailbound.solver.ExactEvaluation;
import org.jspecify.annotations.Nullable;

/** The best mix that the certificate has allowed under some rules, and the best lower bound. */
final class BestMix {
  private final CanonicalProblem problem;
  private final NonconvexRules rules;
  private final SearchCertificate certificate;
  private @Nullable ExactEvaluation mix;
  private @Nullable Primal primal;

  /** Why there is no best return on capital, if that has been shown. */
  private Verdict undefined = Verdict.UNDECIDED;

  private double bound = Double.NEGATIVE_INFINITY;

  BestMix(CanonicalProblem problem, NonconvexRules rules, SearchCertificate certificate) {
    this.problem = problem;
    this.rules = rules;
    this.certificate = certificate;
  }

  NonconvexRules rules() {
    return rules;
  }

  /** Keeps a mix if it is allowed and better. Returns whether it is allowed. */
  boolean offer(ExactEvaluation offered) {
    ExactEvaluation own = offered.under(problem);
    Primal checked = own == null ? null : certificate.check(own.claim(), own.model().sums());
    if (checked != null && checked.value() < value()) {
      mix = own;
      primal = checked;
    }
    if (checked != null && certificate.earnsOnNoCapital(checked)) {
      undefined = Verdict.NO_CAPITAL;
    }
    return checked != null;
  }

  /** For a return on capital, charges the capital at the best return so far (Dinkelbach, 1967). */
  CanonicalProblem priced(CanonicalProblem posed) {
    return posed.perCapital() ? posed.withCapitalPriced(Math.max(0, -value())) : posed;
  }

  /**
   * Takes a bound on the problem as it was {@link #priced} when the best value was as given. For a
   * return on capital it holds for the mixes with at least the best one's capital, as the
   * certificate's does.
   */
  void takeBound(double proven, double valueThen) {
    if (!problem.perCapital() || (mix == null && proven == Double.POSITIVE_INFINITY)) {
      raiseBound(proven);
    } else if (valueThen >= 0) {
      undefined = certificate.provesNoGain(proven) ? Verdict.NO_RETURN : undefined;
    } else if (mix != null && value() == valueThen) {
      raiseBound(valueThen + Math.min(proven, 0) / mix.capital());
    }
  }

  void proveInfeasible() {
    raiseBound(Double.POSITIVE_INFINITY);
  }

  void raiseBound(double proven) {
    bound = proven > bound ? proven : bound;
  }

  @Nullable ExactEvaluation mix() {
    return mix;
  }

  /** Infinite while there is no mix. */
  double value() {
    return primal == null ? Double.POSITIVE_INFINITY : primal.value();
  }

  /** A mix that uses a side's tolerance can be below the bound by a hair, which is not shown. */
  double bound() {
    return Math.min(bound, value());
  }

  /** NaN unless there is both a mix and a bound. */
  double gap() {
    return primal == null || Double.isInfinite(bound())
        ? Double.NaN
        : certificate.gap(primal, bound());
  }

  Verdict verdict() {
    if (undefined != Verdict.UNDECIDED) {
      return undefined;
    }
    if (primal == null) {
      return bound == Double.POSITIVE_INFINITY ? Verdict.INFEASIBLE : Verdict.UNDECIDED;
    }
    return certificate.isOptimal(primal, bound) ? Verdict.OPTIMAL : Verdict.UNDECIDED;
  }

  boolean isDecided() {
    return verdict() != Verdict.UNDECIDED;
  }
}
