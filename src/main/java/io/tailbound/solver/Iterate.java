package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.Certificate;
import io.tailbound.certificate.Primal;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a search stands between two steps.
 *
 * @param target the problem that the ascent is given: the one posed, but for any tightened sides
 * @param last the last step; null before the first
 */
record Iterate(CanonicalProblem target, @Nullable Step last, TrustRegion region) {
  /** A breach below this share of a figure's terms is the ascent's own error, not the model's. */
  private static final double ASCENT_ERROR = 1e-10;

  /**
   * One solve of a local model.
   *
   * @param ours false for the step of another search, whose value and multipliers mean nothing here
   */
  record Step(double[] start, SubproblemSolution solution, boolean ours) {}

  static Iterate first(CanonicalProblem problem) {
    return new Iterate(problem, null, TrustRegion.FIRST);
  }

  /** Takes over the last step of another search. */
  Iterate startingAt(Iterate other) {
    return new Iterate(target, new Step(other.exposures(), other.solution(), false), region);
  }

  Iterate withRegion(TrustRegion next) {
    return new Iterate(target, last, next);
  }

  SubproblemSolution solution() {
    return Objects.requireNonNull(last).solution;
  }

  double[] exposures() {
    return solution().exposures();
  }

  /** Whether the last step found a mix that its model allows. */
  boolean hasValue() {
    return last != null && last.ours && !last.solution.conflict();
  }

  /** A mix near a wide problem's best on a model, which takes no ascent. */
  double[] roughMix(LocalModel model, BooleanSupplier expired) {
    ModelEvaluation start =
        ModelEvaluation.of(target, model, Weighting.ESTIMATE, FirstGuess.of(target, model));
    return new SubproblemSolver(target, region.around(target, start), new double[0], 0, expired)
        .roughMix(start);
  }

  /** Solves the problem on a model, starting from here. */
  Iterate step(LocalModel model, Weighting weighting, long seed, BooleanSupplier expired) {
    double[] mix = last == null ? FirstGuess.of(target, model) : target.bounds().clamp(exposures());
    ModelEvaluation here = ModelEvaluation.of(target, model, weighting, mix);
    if (last != null && hasValue() && TrustRegion.misled(target, solution(), here)) {
      here = here.at(target, last.start);
    }
    ModelEvaluation start = TrustRegion.withinLimits(target, here);
    double[] multipliers =
        hasValue() && !target.perCapital()
            ? solution().multipliers().values()
            : new double[target.criteria().size()];
    SubproblemSolution found =
        new SubproblemSolver(target, region.around(target, start), multipliers, seed, expired)
            .solve(start);
    boolean retreated = !Arrays.equals(start.exposures(), mix);
    return new Iterate(
        target, new Step(start.exposures(), found, true), region.after(found, retreated));
  }

  /**
   * Aims inside each side that this mix misses by no more than the ascent's own error. That error
   * grows with the book, while a side's tolerance does not, so a small side on a large book could
   * otherwise never be shown to hold.
   */
  Iterate tightenNarrowlyMissedSides(@Nullable ExactEvaluation mix, Certificate certificate) {
    Primal primal =
        mix == null || !hasValue() ? null : certificate.check(mix.claim(), mix.model().sums());
    if (mix == null || primal == null) {
      return this;
    }
    CanonicalProblem inset = target;
    for (int c : target.positions().filter(c -> !primal.meets(c)).toArray()) {
      BoundedCost cost = target.cost(c);
      double by = 2 * primal.breach(c);
      double terms = target.figure(c).terms(mix.exposures(), mix.model().statistics());
      if (by <= ASCENT_ERROR * terms && cost.max() - cost.min() > 2 * by) {
        inset = inset.with(c, cost.withSides(cost.min() + by, cost.max() - by));
      }
    }
    return new Iterate(inset, last, region);
  }
}
