package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.Verdict;
import io.tailbound.problem.SolverSettings;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Goes on from the convex problem's answer to the best mix under whole numbers and VaR limits. This
 * class sets the order of the stages, and the work that each may do. A core does about 1e9 of it in
 * a second.
 */
public final class RuleSearch {
  /** With a time limit, branching on whole numbers has no limit of work. */
  private static final double BRANCHING = 1e11;

  private static final double BRANCHING_UNDER_VAR = 2e10;
  private static final double VAR_DESCENT = 3e10;
  private static final double VAR_EXCHANGES = 1.5e10;

  /** Branching on scenarios closes the gap only of a small problem, so it is tried briefly. */
  private static final double VAR_PROOF = 1e9;

  private static final int WIDENINGS = 2;

  /**
   * A gap in the return on capital can hide a small book that is far better. So this much work is
   * first done at the convex problem's tolerance.
   */
  private static final double SMALL_BOOKS = 3e9;

  private final SolverSettings settings;
  private final Search convex;
  private final Search stricter;
  private final CanonicalProblem problem;
  private final NonconvexRules rules;
  private final Effort effort;
  private final double mostWork;
  private final Findings findings;

  /**
   * How the search ended.
   *
   * @param verdict undecided for a mix that is allowed but not proven best, or for none
   * @param lowerBound NaN where none is known, as are the gap and the fractional value
   * @param conflict the rules that cannot hold together, if it is infeasible
   */
  public record Outcome(
      Verdict verdict,
      @Nullable ExactEvaluation best,
      double lowerBound,
      double gap,
      double fractionalValue,
      List<String> conflict) {}

  /**
   * Poses a search.
   *
   * @param convex the finished search for the problem without these rules
   * @param stricter that with CVaR limits in place of the VaR limits; the same if there are none
   */
  public RuleSearch(
      Solver solver, NonconvexRules rules, Search convex, Search stricter, SearchBudget budget) {
    mostWork = budget.mostWork();
    this.rules = rules;
    this.convex = convex;
    this.stricter = stricter;
    settings = solver.resolved().solver();
    problem = convex.problem();
    Duration limit = settings.timeLimit();
    double left =
        limit == null ? Double.POSITIVE_INFINITY : limit.toMillis() / 1e3 - solver.seconds();
    double deadline = solver.seconds() + budget.shareOfTime() * left / budget.sharers();
    effort = new Effort(() -> solver.isOutOfTime() || solver.seconds() > deadline);
    int scans = Math.max(1, (settings.maxScans() - solver.scans()) / budget.sharers());
    findings = new Findings(solver, rules, convex, stricter, solver.scans() + scans);
  }

  /** Runs it, given mixes that may meet the rules, such as the book in force. */
  public Outcome run(List<ExactEvaluation> known) {
    known.forEach(findings::offer);
    if (rules.hasVarLimit()) {
      meetVarLimits();
    } else {
      branch(problem, rules, settings.timeLimit() == null ? BRANCHING : Double.POSITIVE_INFINITY);
    }
    BestMix best = findings.best();
    if (best.verdict() == Verdict.INFEASIBLE) {
      List<String> conflict = RuleConflict.of(findings.ask(problem.feasibility(), rules), effort);
      return new Outcome(Verdict.INFEASIBLE, null, Double.NaN, Double.NaN, Double.NaN, conflict);
    }
    boolean compares =
        rules.hasWholeNumbers() && (rules.hasVarLimit() || convex.verdict() == Verdict.OPTIMAL);
    return new Outcome(
        best.verdict(),
        best.mix(),
        finite(best.bound()),
        best.gap(),
        compares ? finite(findings.fractional().value()) : Double.NaN,
        List.of());
  }

  /** The work that it has done. */
  public double work() {
    return effort.spent();
  }

  private Effort stage(double work) {
    return effort.upTo(Math.min(work, mostWork));
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private void branch(CanonicalProblem posed, NonconvexRules under, double work) {
    if (posed.perCapital()) {
      Effort brief = stage(Math.min(work, SMALL_BOOKS));
      new TreeStage(findings, posed, under, settings.tolerance(), null, brief).run();
    }
    new TreeStage(findings, posed, under, settings.mipGap(), null, stage(work)).run();
  }

  private void meetVarLimits() {
    if (RuleConflict.boundsBreakVarLimit(findings.ask(problem, rules), stage(VAR_PROOF))) {
      findings.best().proveInfeasible();
    }
    if (rules.hasWholeNumbers() && stricter.best() != null) {
      branch(stricter.problem(), rules.withoutVarLimits(), BRANCHING_UNDER_VAR);
    }
    SplittableRandom random = new SplittableRandom(settings.seed());
    new VarStage(findings, random, stage(VAR_DESCENT)).run(VarSearch::descend);
    new VarStage(findings, random, stage(VAR_EXCHANGES)).run(VarSearch::improve);
    if (rules.hasWholeNumbers()) {
      new SignedVarStage(findings, stage(BRANCHING_UNDER_VAR)).run(random);
    }
    branch(problem, rules, VAR_PROOF);
    // With no mix in hand, a conflict is likely, and its proof needs every scenario.
    for (int scan = 0; scan < WIDENINGS && lacksMix() && !effort.isOver(); scan++) {
      if (!findings.ask(problem, rules).seesEveryScenario()) {
        findings.widen();
      }
    }
    if (lacksMix()) {
      branch(problem, rules, 10 * VAR_PROOF);
    }
  }

  private boolean lacksMix() {
    return findings.best().mix() == null && !findings.best().isDecided();
  }
}
