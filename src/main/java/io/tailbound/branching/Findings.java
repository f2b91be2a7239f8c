package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.SearchCertificate;
import io.tailbound.certificate.Verdict;
import io.tailbound.input.InputException;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.LocalModel;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the stages of a search share: the best mixes so far, and the latest scan's model. */
final class Findings {
  /** A relaxation starts with the tangents of only so many of the latest mixes. */
  private static final int MOST_SEEN = 30;

  private static final double WIDENING = 8;

  private final Solver solver;
  private final CanonicalProblem problem;
  private final boolean mayBeUnbounded;
  private final int lastScan;
  private final BestMix best;
  private final BestMix fractional;
  private final double[] units;
  private final List<Question.Seen> seen = new ArrayList<>();
  private LocalModel model;
  private double[] start;
  private double growth = 1;

  /**
   * Starts from the convex searches.
   *
   * @param lastScan the number of the last scan that it may run
   */
  Findings(Solver solver, NonconvexRules rules, Search convex, Search stricter, int lastScan) {
    this.solver = solver;
    this.lastScan = lastScan;
    problem = convex.problem();
    mayBeUnbounded = convex.verdict() == Verdict.UNBOUNDED;
    best = bestUnder(rules, convex);
    fractional = bestUnder(rules.withoutWholeNumbers(), convex);
    model = stricter.model();
    start = problem.bounds().clamp(problem.current());
    for (Search search : List.of(convex, stricter)) {
      ExactEvaluation mix = search.best();
      if (mix != null && search.verdict() != Verdict.UNBOUNDED) {
        note(mix);
        offer(mix);
      }
    }
    units = model.exposureUnits(problem, start);
    ExactEvaluation empty = ExactEvaluation.of(problem, model, new double[problem.lines()]);
    if (empty != null) {
      offer(empty);
    }
  }

  private BestMix bestUnder(NonconvexRules rules, Search convex) {
    double mipGap = solver.resolved().solver().mipGap();
    BestMix none =
        new BestMix(
            problem, rules, new SearchCertificate(problem, rules, solver.statistics(), mipGap));
    none.raiseBound(convex.lowerBound());
    return none;
  }

  /** The problem without the rules that are not convex. */
  CanonicalProblem problem() {
    return problem;
  }

  /** The best mix under every rule. */
  BestMix best() {
    return best;
  }

  /** The best mix without the whole numbers. */
  BestMix fractional() {
    return fractional;
  }

  void offer(ExactEvaluation mix) {
    double before = best.value();
    best.offer(mix);
    fractional.offer(mix);
    if (best.value() < before) {
      report();
    }
  }

  void report() {
    solver.watcher().searched(best.value(), best.bound(), best.gap());
  }

  /** Measures a mix on the whole table, and offers it. Returns null if the scans have run out. */
  @Nullable ExactEvaluation measure(double[] mix) {
    int[] farOut = mayBeUnbounded ? ask(problem, best.rules()).linesFarOut(mix) : new int[0];
    if (farOut.length > 0) {
      throw new InputException(
          "The search found no end to the gain from line '%s'. Give it a max and a min, under bounds or lines."
              .formatted(best.rules().lines().get(farOut[0]).name()));
    }
    ExactEvaluation measured = solver.measure(problem, mix, model, growth, lastScan);
    if (measured != null) {
      note(measured);
      offer(measured);
    }
    return measured;
  }

  private void note(ExactEvaluation mix) {
    model = mix.model();
    start = mix.exposures();
    double[][] tangents = new double[problem.tails().size()][0];
    for (int tail = 0; tail < tangents.length; tail++) {
      // Where none of a limit's lines is written, its Euler capital is a convention and no tangent.
      boolean written =
          Arrays.stream(problem.tails().get(tail).lines()).anyMatch(j -> start[j] != 0);
      if (written && problem.tracks(tail)) {
        tangents[tail] = mix.part(tail).gradient();
      }
    }
    seen.add(0, new Question.Seen(start, tangents));
    if (seen.size() > MOST_SEEN) {
      seen.remove(MOST_SEEN);
    }
  }

  /** A model has allowed a mix that the table does not, so the next scans keep more rows. */
  void noteMisled() {
    growth *= 2;
  }

  /** Scans again at the latest mix, and keeps far more rows. */
  void widen() {
    growth *= WIDENING;
    if (solver.scans() < lastScan) {
      model = solver.rescan(problem, start, model, growth);
    }
  }

  /** Poses a variant of the problem on the latest model. */
  Question ask(CanonicalProblem posed, NonconvexRules rules) {
    return new Question(posed, rules, model, start, List.copyOf(seen), units);
  }
}
