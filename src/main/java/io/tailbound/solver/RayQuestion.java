package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Dual;
import io.tailbound.certificate.Primal;
import io.tailbound.certificate.RayCertificate;
import io.tailbound.certificate.Verdict;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the searches that tell whether another search's problem is unbounded. */
final class RayQuestion {
  /** The most scans for each question. If they do not settle it, it may be asked again later. */
  private static final int MOST_SCANS = 6;

  /** A question that its scans did not settle had too small a sample. */
  private static final double GROWTH_IF_UNSETTLED = 8;

  private final Solver solver;
  private final Search asker;
  private final RayCertificate certificate;
  private final Search ray;
  private final Search allowed;

  private RayQuestion(Solver solver, Search asker) {
    this.solver = solver;
    this.asker = asker;
    certificate = asker.evidence().certificate().forRays();
    ray = search(certificate.recession());
    allowed = search(certificate.feasibility());
  }

  /** The asker's samples have grown for a reason, so each question starts with as large ones. */
  private Search search(CanonicalProblem question) {
    Search search = solver.search(question);
    search.grow(asker.growth());
    return search;
  }

  /** Asks the question for each of these searches. They share the scans. */
  static void settle(Solver solver, List<Search> askers) {
    List<RayQuestion> open =
        askers.stream()
            .map(asker -> new RayQuestion(solver, asker))
            .filter(q -> !q.settleWithNoScan())
            .toList();
    if (!open.isEmpty()) {
      solver.run(open.stream().flatMap(q -> Stream.of(q.ray, q.allowed)).toList(), MOST_SCANS);
    }
    open.forEach(RayQuestion::conclude);
  }

  /** A utility's optimum always raises the question, and the rows in hand nearly always say no. */
  private boolean settleWithNoScan() {
    if (!asker.evidence().awaitsNoRayProof()) {
      return false;
    }
    Search trial = solver.search(certificate.recession());
    trial.continueFrom(asker);
    boolean none = provesNoRay(trial);
    if (none) {
      asker.settleRay(asker.evidence().withNoRay(), null);
    }
    return none;
  }

  private boolean provesNoRay(Search search) {
    Dual dual = search.hasEvidence() ? search.evidence().dual() : null;
    return dual != null && certificate.provesNoRay(dual);
  }

  private void conclude() {
    Evidence known = asker.evidence();
    Primal mix = allowed.hasEvidence() ? allowed.evidence().primal() : null;
    Primal direction = ray.hasEvidence() ? ray.evidence().primal() : null;
    if (allowed.verdict() == Verdict.INFEASIBLE) {
      asker.adoptConflict(allowed);
    } else if (mix != null && direction != null && certificate.isRay(direction)) {
      Verdict verdict = certificate.judge(mix, direction, boundOnBetterReturn(direction));
      asker.settleRay(known.decided(verdict), Objects.requireNonNull(ray.best()).exposures());
    } else {
      asker.settleRay(provesNoRay(ray) ? known.withNoRay() : known, null);
      asker.grow(provesNoRay(ray) ? 1 : GROWTH_IF_UNSETTLED);
    }
  }

  private @Nullable Dual boundOnBetterReturn(Primal direction) {
    CanonicalProblem question = certificate.betterReturn(direction);
    if (question == null) {
      return null;
    }
    Search search = search(question);
    solver.run(List.of(search), MOST_SCANS);
    return search.hasEvidence() ? search.evidence().dual() : null;
  }
}
