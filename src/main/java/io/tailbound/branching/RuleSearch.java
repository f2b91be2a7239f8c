package io.tailbound.branching;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.NonconvexRules;
import io.tailbound.certificate.SearchCertificate;
import io.tailbound.certificate.Verdict;
import io.tailbound.input.InputException;
import io.tailbound.problem.SolverSettings;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Goes on from the convex relaxation's answer to the best mix under whole numbers and VaR limits.
 * Each stage works on the latest scan's model, and starts again on a new one if the table refutes
 * its mix.
 */
public final class RuleSearch {
  /** With no time limit, branching ends after this much work, which is one or two minutes. */
  private static final double BRANCHING = 1.5e11;

  private static final double VAR_DESCENT = 3e10;
  private static final double VAR_EXCHANGES = 1.5e10;

  /** Branching on scenarios closes the gap only of a small problem, so it is tried briefly. */
  private static final double VAR_PROOF = 1e9;

  private static final double BRANCHING_UNDER_VAR = 2e10;

  /** Branching within one choice of excused scenarios proves nothing, so it stops at this gap. */
  private static final double GAP_UNDER_VAR = 1e-3;

  /** A better mix is measured once this much work has been done, and then at each doubling. */
  private static final double FIRST_CHECK = 5e8;

  private static final int MOST_MODELS = 12;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Solver solver;
  private final SolverSettings settings;
  private final Search relaxed;
  private final CanonicalProblem problem;
  private final Effort effort;
  private final Measurer measurer;
  private final Incumbent best;

  /** The best mix without the whole numbers. */
  private final Incumbent fractional;

  private int refuted;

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

  private RuleSearch(Solver solver, Search relaxed, Search stricter, NonconvexRules rules) {
    this.solver = solver;
    this.relaxed = relaxed;
    settings = solver.settings();
    problem = relaxed.problem();
    effort = new Effort(solver::isOutOfTime);
    ExactEvaluation first = stricter.best() != null ? stricter.best() : relaxed.best();
    double[] start = first == null ? problem.bounds().clamp(problem.current()) : first.exposures();
    measurer = new Measurer(solver, problem, stricter.model(), start);
    best = incumbent(rules);
    fractional = incumbent(rules.withoutWholeNumbers());
    best.raiseBound(relaxed.lowerBound());
    fractional.raiseBound(relaxed.lowerBound());
  }

  private Incumbent incumbent(NonconvexRules rules) {
    return new Incumbent(
        problem,
        rules,
        new SearchCertificate(problem, rules, solver.statistics(), settings.mipGap()));
  }

  /**
   * Runs the search.
   *
   * @param relaxed the finished search for the problem without these rules
   * @param stricter that with CVaR limits in place of the VaR limits; the same if there are none
   * @param known a mix that may meet the rules, such as the book in force
   */
  public static Outcome run(
      Solver solver,
      NonconvexRules rules,
      Search relaxed,
      Search stricter,
      @Nullable ExactEvaluation known) {
    RuleSearch search = new RuleSearch(solver, relaxed, stricter, rules);
    if (known != null) {
      search.offer(known);
    }
    return search.run(stricter);
  }

  private Outcome run(Search stricter) {
    for (Search convex : List.of(relaxed, stricter)) {
      ExactEvaluation start = convex.best();
      if (start != null && convex.verdict() != Verdict.UNBOUNDED) {
        measurer.note(start);
        offer(start);
      }
    }
    if (best.rules().hasVarLimit()) {
      meetVarLimits(stricter);
    } else {
      branch(problem, best.rules(), null, settings.timeLimit() == null ? BRANCHING : NONE);
    }
    return outcome();
  }

  private Outcome outcome() {
    if (best.verdict() == Verdict.INFEASIBLE) {
      Question question = measurer.ask(problem.feasibility(), best.rules());
      List<String> conflict = RuleConflict.of(question, effort);
      return new Outcome(Verdict.INFEASIBLE, null, Double.NaN, Double.NaN, Double.NaN, conflict);
    }
    boolean compares = best.rules().hasWholeNumbers() && fractional.mix() != null;
    return new Outcome(
        best.verdict(),
        best.mix(),
        Double.isFinite(best.bound()) ? best.bound() : Double.NaN,
        best.gap(),
        compares ? fractional.value() : Double.NaN,
        List.of());
  }

  private void offer(ExactEvaluation mix) {
    double before = best.value();
    best.offer(mix);
    fractional.offer(mix);
    if (best.value() < before) {
      report();
    }
  }

  private void report() {
    solver.watcher().searched(best.value(), best.bound(), best.gap());
  }

  private void meetVarLimits(Search stricter) {
    NonconvexRules rules = best.rules();
    if (RuleConflict.breaksVarLimit(measurer.ask(problem, rules), effort.upTo(VAR_PROOF))) {
      best.raiseBound(NONE);
    }
    if (rules.hasWholeNumbers() && stricter.best() != null) {
      branch(stricter.problem(), rules.withoutVarLimits(), null, BRANCHING_UNDER_VAR);
    }
    searchVar(VAR_DESCENT, VarSearch::descend);
    searchVar(VAR_EXCHANGES, VarSearch::improve);
    ExactEvaluation guide = fractional.mix();
    if (rules.hasWholeNumbers() && guide != null) {
      branch(problem, rules, guide.exposures(), BRANCHING_UNDER_VAR);
    }
    if (RuleConflict.seesEveryScenario(measurer.ask(problem, rules))) {
      branch(problem, rules, null, best.mix() == null ? 10 * VAR_PROOF : VAR_PROOF);
    }
  }

  /** Runs one stage of the search for excused scenarios, at each price of capital in turn. */
  private void searchVar(double work, BiConsumer<VarSearch, double[]> stage) {
    Effort allowed = effort.upTo(work);
    SplittableRandom random = new SplittableRandom(settings.seed());
    double before = Double.NaN;
    while (!fractional.isDecided() && !best.isDecided() && !allowed.isOver()) {
      CanonicalProblem priced = priced(problem, fractional);
      Question question = measurer.ask(priced, fractional.rules());
      ExactEvaluation known = fractional.mix();
      VarSearch search = new VarSearch(question, random, allowed);
      stage.accept(search, known == null ? question.start() : known.exposures());
      repair(search.bestMix(), priced, random);
      if (!problem.perCapital() || fractional.value() == before) {
        return;
      }
      before = fractional.value();
    }
  }

  /** Measures a mix. While the table refutes it, mends it on the model that the scan has given. */
  private void repair(double @Nullable [] found, CanonicalProblem priced, SplittableRandom random) {
    double[] mix = found;
    for (int round = 0; mix != null && round < MOST_MODELS; round++) {
      ExactEvaluation measured = measure(mix);
      if (measured == null || fractional.offer(measured)) {
        return;
      }
      measurer.noteMisled();
      Question question = measurer.ask(priced, fractional.rules());
      VarSearch search = new VarSearch(question, random, effort.upTo(VAR_EXCHANGES));
      search.settle(mix);
      mix = search.bestMix();
    }
  }

  private @Nullable ExactEvaluation measure(double[] mix) {
    requireBounded(mix);
    ExactEvaluation measured = measurer.measure(mix);
    if (measured != null) {
      offer(measured);
    }
    return measured;
  }

  private void requireBounded(double[] mix) {
    if (relaxed.verdict() != Verdict.UNBOUNDED) {
      return;
    }
    Question question = measurer.ask(problem, best.rules());
    int[] lines = question.linesFarOut(mix);
    if (lines.length > 0) {
      throw new InputException(
          "The search found no end to the gain from line '%s'. Give it a max and a min, under bounds or lines."
              .formatted(best.rules().lines().get(lines[0]).name()));
    }
  }

  /** For a return on capital, charges the capital at the best return so far (Dinkelbach, 1967). */
  private static CanonicalProblem priced(CanonicalProblem posed, Incumbent known) {
    return posed.perCapital() ? posed.withCapitalPriced(Math.max(0, -known.value())) : posed;
  }

  /** Branches until the gap closes, the work is done, or no new model or price comes of it. */
  private void branch(
      CanonicalProblem posed, NonconvexRules rules, double @Nullable [] excusedBy, double work) {
    Effort allowed = effort.upTo(work);
    boolean again = true;
    while (again && !best.isDecided() && !allowed.isOver()) {
      ExactEvaluation known = best.mix();
      double before = best.value();
      double capital = known == null ? Double.NaN : known.capital();
      boolean charged = posed.perCapital() && before < 0;
      double gap = Math.max(settings.mipGap(), excusedBy == null ? 0 : GAP_UNDER_VAR);
      DoubleUnaryOperator allowedGap =
          value -> 0.98 * gap * Math.abs(charged ? before * capital : value);
      Question question = measurer.ask(priced(posed, best), rules);
      double toBeat = posed.perCapital() ? (charged ? 0 : NONE) : before;
      BranchAndBound tree = new BranchAndBound(question, toBeat, allowedGap, excusedBy, allowed);
      again = !explore(tree, question.problem(), allowedGap, allowed);
      if (posed == problem && excusedBy == null) {
        raiseBound(tree.bound(), charged ? before : Double.NaN);
      }
      again |= posed.perCapital() && best.value() < before;
    }
  }

  /**
   * Takes a tree's bound. For a return on capital that is on costs + price * capital, and holds for
   * the mixes with at least the best one's capital, as the certificate's does.
   */
  private void raiseBound(double bound, double valueAtPrice) {
    ExactEvaluation known = best.mix();
    if (!problem.perCapital() || (known == null && bound == NONE)) {
      best.raiseBound(bound);
    } else if (Double.isNaN(valueAtPrice)) {
      best.boundEarnings(bound);
    } else if (known != null && best.value() == valueAtPrice) {
      best.raiseBound(valueAtPrice + Math.min(bound, 0) / known.capital());
    }
    if (best.mix() != null) {
      report();
    }
  }

  /** Runs a tree, and has its mixes measured. Returns false if the table refutes one. */
  private boolean explore(
      BranchAndBound tree,
      CanonicalProblem priced,
      DoubleUnaryOperator allowedGap,
      Effort allowed) {
    double[] checked = null;
    double first = allowed.spent();
    double due = first;
    while (true) {
      boolean finished = tree.isFinished();
      double[] mix = tree.bestMix();
      if (mix != null && mix != checked && (finished || allowed.spent() >= due)) {
        ExactEvaluation measured = measure(mix);
        if (measured == null) {
          return true;
        }
        double most = tree.bestValue() + allowedGap.applyAsDouble(tree.bestValue()) / 100;
        if (!best.offer(measured) || priced.totalCost(measured.figures()) > most) {
          measurer.noteMisled();
          return ++refuted > 3 * MOST_MODELS;
        }
        checked = mix;
        due = allowed.spent() + Math.max(FIRST_CHECK, allowed.spent() - first);
      }
      if (finished) {
        return true;
      }
      tree.advance();
    }
  }
}
