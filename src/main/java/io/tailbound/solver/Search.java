package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Certificate;
import io.tailbound.certificate.Primal;
import io.tailbound.certificate.Verdict;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.SolverSettings;
import io.tailbound.scan.Anchor;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a problem's best mix, one scan at a time. {@link #advance} is one iteration. The search
 * only proposes mixes and multipliers: every verdict comes from the certificate.
 */
public final class Search extends ScanClient {
  /** From this iteration on, the sample grows even if the steps are shrinking. */
  private static final int ITERATIONS_BEFORE_GROWTH = 4;

  private final SolverSettings settings;
  private final BooleanSupplier expired;
  private Iterate iterate;
  private @Nullable LocalModel model;
  private @Nullable Evidence evidence;
  private double @Nullable [] ray;
  private int iterations;
  private boolean stopped;
  private boolean overflowed;

  Search(CanonicalProblem problem, SolverSettings settings, BooleanSupplier expired) {
    super(problem);
    this.settings = settings;
    this.expired = expired;
    iterate = Iterate.first(problem);
  }

  @Override
  void advance(LocalModel scanned) {
    model = scanned;
    iterations++;
    evidence = certifyAnchor(scanned);
    if (evidence.isDecided()) {
      return;
    }
    LocalModel guide = scanned.bestGuide(problem());
    Iterate next = ascend(guide, Weighting.ESTIMATE);
    ExactEvaluation exact = ExactEvaluation.of(problem(), scanned, next.exposures());
    evidence = evidence.withMix(exact);
    // Multipliers belong to the rows of their model, so those of any other guide prove nothing.
    if (guide == scanned) {
      evidence = certifyMultipliers(next).withMix(exact);
    }
    if (needsRelaxation(next)) {
      evidence = certifyMultipliers(ascend(scanned, Weighting.RELAXATION));
    }
    iterate = next.tightenNarrowlyMissedSides(exact, evidence.certificate());
    overflowed = guide == scanned && cannotEscapeOverflow(next);
    if (!evidence.isDecided()) {
      growSampleIfSlow(scanned, next.exposures());
      aimAt(guide.anchorAt(problem(), next.exposures()));
    }
  }

  @Override
  void warmUp(LocalModel part) {
    LocalModel guide = part.bestGuide(problem());
    if (LineSelection.isNeeded(problem().lines())) {
      // So many lines would be fitted to the noise of so few rows, and a rough mix does as well.
      aimAt(guide.anchorAt(problem(), iterate.roughMix(guide, expired)));
      return;
    }
    iterate = ascend(guide, Weighting.ESTIMATE).withRegion(TrustRegion.FIRST);
    aimAt(guide.anchorAt(problem(), iterate.exposures()));
  }

  /** The scan has evaluated the last iteration's mix exactly, which may complete the proof. */
  private Evidence certifyAnchor(LocalModel scanned) {
    Evidence known =
        evidence != null
            ? evidence
            : Evidence.none(new Certificate(problem(), scanned.statistics(), settings.tolerance()));
    Anchor anchor = scanned.sums().anchor();
    return anchor == null
        ? known
        : known.withMix(ExactEvaluation.of(problem(), scanned, anchor.exposures()));
  }

  /**
   * Solves the problem on a model, by the method of multipliers: it minimises over the exposures γ
   * and the thresholds ζ, and ascends in the multipliers λ.
   */
  private Iterate ascend(LocalModel on, Weighting weighting) {
    return iterate.step(on, weighting, settings.seed() + iterations, expired);
  }

  /**
   * Offers an iterate's multipliers to the certificate. A return on capital can be flat along a
   * ray, so they are withheld while the trust region holds the mix back. A larger book that is as
   * good, or the ray, is then found first.
   */
  private Evidence certifyMultipliers(Iterate found) {
    SubproblemSolution solution = found.solution();
    boolean withheld = problem().perCapital() && solution.onBoundary() && !solution.conflict();
    return withheld || evidence().isDecided()
        ? evidence()
        : evidence().withMultipliers(solution, model().sums());
  }

  /**
   * Whether the model sees no gain on the best mix, though its multipliers did not prove that.
   * Their importance weights are then to blame, and the relaxation has none.
   */
  private boolean needsRelaxation(Iterate found) {
    Primal best = evidence().primal();
    return best != null
        && !evidence().isDecided()
        && !evidence().awaitsNoRayProof()
        && model().sums().anchor() != null
        && evidence().certificate().gap(best, found.solution().value()) <= settings.tolerance();
  }

  /**
   * Whether the utility overflows at the best mix of the last scan's own model, and at any allowed
   * mix in hand. A step that the trust region held back is not that best mix, and shows nothing.
   */
  private boolean cannotEscapeOverflow(Iterate found) {
    ExactEvaluation best = best();
    return problem().utilityLoss().isPresent()
        && found.hasValue()
        && !found.solution().onBoundary()
        && model().utility().overflowsAt(found.exposures())
        && (best == null || best.model().utility().overflowsAt(best.exposures()));
  }

  /**
   * A sample that does not halve the length of the step is too small, so it is doubled. So is that
   * of a search that has gone on for long.
   */
  private void growSampleIfSlow(LocalModel scanned, double[] to) {
    Anchor from = scanned.sums().anchor();
    if (from != null) {
      double length = distance(scanned, from.exposures(), to);
      boolean slow =
          iterations > 1
              && anchors().size() > 1
              && length > distance(scanned, anchors().get(1).exposures(), from.exposures()) / 2;
      grow(slow || iterations >= ITERATIONS_BEFORE_GROWTH ? 2 : 1);
    }
  }

  private double distance(LocalModel scanned, double[] from, double[] to) {
    double[] change = to.clone();
    Kernels.addScaled(-1, from, change, change.length);
    return scanned.statistics().size(change, problem().allLines());
  }

  /** Takes its first step on the last model of a search for a similar problem, with no scan. */
  void continueFrom(Search earlier) {
    iterate = iterate.startingAt(earlier.iterate);
    anchors().addAll(earlier.anchors());
    grow(earlier.growth());
    advance(earlier.model().withWorstCase(problem()));
  }

  @Override
  boolean wantsScan() {
    return !stopped && verdict() == Verdict.UNDECIDED && !overflowed;
  }

  /** Whether to ask if the problem is unbounded, before going on. */
  boolean suspectsRay() {
    return wantsScan()
        && evidence != null
        && !evidence.noRay()
        && (iterate.region().suggestsRay() || evidence.awaitsNoRayProof());
  }

  /** Takes the evidence that the question of a ray has added, with the ray if there is one. */
  void settleRay(Evidence settled, double @Nullable [] direction) {
    evidence = settled;
    ray = direction;
    iterate = iterate.withRegion(iterate.region().asked());
  }

  /** Takes over another search's proof that no mix is allowed. */
  void adoptConflict(Search feasibility) {
    iterate = iterate.startingAt(feasibility.iterate);
    settleRay(evidence().withConflict(feasibility.verdict()), null);
  }

  @Override
  void stop() {
    Anchor anchor = model == null ? null : model.sums().anchor();
    if (anchor != null) {
      evidence = evidence().withMix(shrunkToFit(anchor.exposures()));
      if (!evidence.isDecided() && !expired.getAsBoolean()) {
        iterate = ascend(model(), Weighting.RELAXATION);
        evidence = certifyMultipliers(iterate);
        overflowed = cannotEscapeOverflow(iterate);
      }
    }
    stopped = true;
  }

  /**
   * Every CVaR scales with the mix, so a mix that is over its limits can often be shrunk to fit.
   */
  private @Nullable ExactEvaluation shrunkToFit(double[] exposures) {
    ExactEvaluation whole = ExactEvaluation.of(problem(), model(), exposures);
    if (whole == null) {
      return null;
    }
    double factor =
        IntStream.range(0, problem().tails().size())
            .filter(whole::breaches)
            .mapToDouble(tail -> Math.max(0, problem().cost(tail).max() / whole.figures()[tail]))
            .reduce(1, Math::min);
    double[] shrunk = Arrays.stream(exposures).map(exposure -> factor * exposure).toArray();
    return ExactEvaluation.of(problem(), model(), problem().bounds().clamp(shrunk));
  }

  /** Offers a stopped search a mix that was evaluated for the same problem: the book in force. */
  public void fallBackOn(ExactEvaluation mix) {
    if (evidence != null && !evidence.isDecided()) {
      evidence = evidence.withMix(mix);
    }
  }

  /** What the certificate has decided. A search that has ended undecided was stopped. */
  public Verdict verdict() {
    return evidence == null ? Verdict.UNDECIDED : evidence.verdict();
  }

  /** Whether the search gave up because the utility overflows at the best mix of its model. */
  public boolean overflowed() {
    return overflowed;
  }

  /** The best feasible mix found. */
  public @Nullable ExactEvaluation best() {
    Evidence.Incumbent best = evidence == null ? null : evidence.best();
    return best == null ? null : best.evaluation();
  }

  /** Null unless the best mix is proven optimal by multipliers. */
  public @Nullable Prices prices() {
    ExactEvaluation best = best();
    Evidence.DualProof bound = verdict() == Verdict.OPTIMAL ? evidence().bound() : null;
    return best == null || bound == null ? null : Prices.of(best, bound.solution(), bound.dual());
  }

  /**
   * For an infeasible problem, each criterion's multiplier in the proof. It is above 0 where the
   * max takes part in the conflict, and below 0 where the min does.
   */
  public double[] conflict() {
    return iterate.solution().multipliers().values();
  }

  /** For an unbounded problem, a direction in which the mix gains for ever. */
  public double[] ray() {
    return Objects.requireNonNull(ray);
  }

  /** The model from the last scan of the whole table. */
  public LocalModel model() {
    return Objects.requireNonNull(model);
  }

  /** False if the scans ran out before the first. */
  public boolean hasEvidence() {
    return evidence != null;
  }

  Evidence evidence() {
    return Objects.requireNonNull(evidence);
  }

  /** The certificate's lower bound, as it gave it; NaN while none is proven. */
  public double lowerBound() {
    double bound = evidence == null ? Double.NaN : evidence.lowerBound();
    return Double.isFinite(bound) ? bound : Double.NaN;
  }

  /** Relative; NaN until there is both a feasible mix and a bound. */
  public double gap() {
    Primal best = evidence == null ? null : evidence.primal();
    return best == null ? Double.NaN : evidence().certificate().gap(best, lowerBound());
  }

  /** The objective of the best mix, which the gap is taken from; or else the model's estimate. */
  double value() {
    ExactEvaluation best = best();
    if (best != null) {
      return best.value();
    }
    return iterate.hasValue() ? iterate.solution().value() : Double.NaN;
  }

  /** The worst relative breach by the best mix, or else by the last anchor. */
  double breach() {
    ExactEvaluation mix = best();
    Anchor anchor = model == null ? null : model.sums().anchor();
    if (mix == null && anchor != null) {
      mix = ExactEvaluation.of(problem(), model(), anchor.exposures());
    }
    return mix == null ? Double.NaN : mix.worstBreach();
  }
}
