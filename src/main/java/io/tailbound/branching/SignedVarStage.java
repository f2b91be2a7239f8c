package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.solver.ExactEvaluation;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;

/**
 * The search under both VaR limits and whole numbers. Scenarios are exchanged on the relaxation of
 * the whole numbers, and each choice that could beat the best mix is branched on briefly.
 */
final class SignedVarStage {
  /** Branching within one choice of scenarios proves nothing, so it stops at this gap. */
  private static final double GAP = 1e-3;

  /** The first choice gets this much work, and each later one a tenth of it. */
  private static final double FIRST_WORK = 3e9;

  private final Findings findings;
  private final BestMix best;
  private final Effort effort;

  /** Choices are told apart by their objective. */
  private final Set<Float> tried = new HashSet<>();

  SignedVarStage(Findings findings, Effort effort) {
    this.findings = findings;
    this.effort = effort;
    best = findings.best();
  }

  void run(SplittableRandom random) {
    if (best.isDecided() || effort.isOver()) {
      return;
    }
    CanonicalProblem priced = best.priced(findings.problem());
    Question question = findings.ask(priced, best.rules());
    VarSearch search = new VarSearch(question, random, effort);
    search.onSettled(
        (mix, value) -> {
          ExactEvaluation known = best.mix();
          double toBeat =
              known == null ? Double.POSITIVE_INFINITY : priced.totalCost(known.figures());
          if (value + GAP * Math.abs(value) < toBeat && tried.add((float) value)) {
            branchWithin(mix, tried.size() == 1 ? FIRST_WORK : FIRST_WORK / 10);
          }
        });
    ExactEvaluation fractional = findings.fractional().mix();
    double[] start = fractional == null ? question.start() : fractional.exposures();
    search.descend(start);
    double[] found = search.bestMix();
    search.improve(found == null ? start : found);
  }

  /** Excuses a mix's worst scenarios and branches, and then does so for each better mix. */
  private void branchWithin(double[] first, double work) {
    for (double[] tailOf = first; tailOf != null; ) {
      double before = best.value();
      new TreeStage(findings, findings.problem(), best.rules(), GAP, tailOf, effort.upTo(work))
          .run();
      ExactEvaluation found = best.mix();
      tailOf = found != null && best.value() < before ? found.exposures() : null;
    }
  }
}
