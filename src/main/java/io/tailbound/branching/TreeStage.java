package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.solver.ExactEvaluation;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One stage of branching. It starts a new tree whenever the table refutes a mix, and under a return
 * on capital at each better return.
 *
 * @param posed the problem, or a stricter one whose bound is then of no use
 * @param gap the relative gap at which a node is given up
 * @param tailOf a mix whose worst scenarios are the only ones excused from the VaR limits; or null
 */
record TreeStage(
    Findings findings,
    CanonicalProblem posed,
    NonconvexRules rules,
    double gap,
    double @Nullable [] tailOf,
    Effort effort) {

  /** A better mix is measured once this much work has been done, and then at each doubling. */
  private static final double FIRST_CHECK = 5e8;

  private static final int MOST_REFUTED = 36;

  /** A node is given up a little inside the gap, so that rounding cannot leave it open. */
  private static final double INSIDE = 0.98;

  void run() {
    BestMix best = findings.best();
    int refuted = 0;
    boolean again = true;
    while (again && refuted <= MOST_REFUTED && !best.isDecided() && !effort.isOver()) {
      double before = best.value();
      ExactEvaluation known = best.mix();
      // With the capital charged at its own return, the best mix costs 0.
      double earnings = posed.perCapital() && known != null ? -before * known.capital() : 0;
      double toBeat = earnings > 0 ? 0 : Double.POSITIVE_INFINITY;
      DoubleUnaryOperator allowedGap = v -> INSIDE * gap * (earnings > 0 ? earnings : Math.abs(v));
      Question question = findings.ask(best.priced(posed), rules);
      BranchAndBound tree =
          new BranchAndBound(
              question, posed.perCapital() ? toBeat : before, allowedGap, tailOf, effort);
      again = isRefuted(tree, question.problem(), allowedGap);
      refuted += again ? 1 : 0;
      if (posed == findings.problem() && tailOf == null && question.seesEveryScenario()) {
        best.takeBound(tree.bound(), before);
        if (best.mix() != null) {
          findings.report();
        }
      }
      again |= posed.perCapital() && best.value() < before;
    }
  }

  /** Runs a tree and has its mixes measured, until it ends or the table refutes one. */
  private boolean isRefuted(
      BranchAndBound tree, CanonicalProblem priced, DoubleUnaryOperator allowedGap) {
    double[] checked = null;
    double first = effort.spent();
    double due = first;
    while (true) {
      boolean finished = tree.isFinished();
      double[] mix = tree.bestMix();
      if (mix != null && mix != checked && (finished || effort.spent() >= due)) {
        ExactEvaluation measured = findings.measure(mix);
        if (measured == null) {
          return false;
        }
        double most = tree.bestValue() + allowedGap.applyAsDouble(tree.bestValue()) / 100;
        if (!findings.best().offer(measured) || priced.totalCost(measured.figures()) > most) {
          findings.noteMisled();
          return true;
        }
        checked = mix;
        due = effort.spent() + Math.max(FIRST_CHECK, effort.spent() - first);
      }
      if (finished) {
        return false;
      }
      tree.advance();
    }
  }
}
