package io.tailbound.analysis;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.inference.Wording;
import io.tailbound.input.InputException;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.result.Result;
import io.tailbound.result.Status;
import io.tailbound.solver.Evaluator;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.ScanClient;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import io.tailbound.table.ScenarioTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers a problem on a scenario table. */
public final class Analysis {

  private Analysis() {}

  /** Finds the best mix, and measures the book in force in the same scans. */
  public static Result solve(ResolvedProblem problem, ScenarioTable table, Progress progress) {
    Solver solver = new Solver(problem, table, progress);
    requireBestReturnExists(solver.problem());
    Search search = solver.search(solver.problem());
    Evaluator current = run(solver, problem, List.of(search));
    ExactEvaluation inForce = current.evaluation();
    FinishedSearch answer =
        new RuleSearches(solver, List.of(problem), List.of(search), inForce).next();
    if (inForce != null && !answer.isTightened()) {
      search.fallBackOn(inForce);
    }
    Explanation explanation = Explanation.of(problem, solver, answer);
    MixFigures figures = MixFigures.of(problem, answer);
    MixFigures before = figures(problem, current);
    Mix mix = figures == null ? null : figures.inFull(solver, before);
    List<String> warnings = figures == null ? List.of() : figures.warnings();
    return new Result(
        answer.status(),
        explanation.message(),
        solver.statistics().scenarios(),
        solver.scans(),
        solver.seconds(),
        mix,
        before == null ? null : before.mix(),
        explanation.conflict(),
        explanation.reliefs(),
        warnings,
        problem,
        null);
  }

  /** Measures a mix: these exposures, or the book in force if they are null. */
  public static Result evaluate(
      ResolvedProblem problem,
      ScenarioTable table,
      double @Nullable [] exposures,
      Progress progress) {
    if (exposures == null && !problem.hasCurrent()) {
      throw new InputException(
          "There is no mix to evaluate. Give lines a current exposure in the problem file, or pass --exposures.");
    }
    Solver solver = new Solver(problem, table, progress);
    Evaluator evaluator =
        new Evaluator(
            solver.problem(), exposures == null ? solver.problem().current() : exposures.clone());
    MixFigures before = null;
    if (exposures == null) {
      solver.run(List.of(evaluator));
    } else {
      before = figures(problem, run(solver, problem, List.of(evaluator)));
    }
    MixFigures figures = figures(problem, evaluator);
    Mix mix = figures == null ? null : figures.inFull(solver, before);
    List<String> warnings = new ArrayList<>(figures == null ? List.of() : figures.warnings());
    if (mix != null && mix.objective().value() == null) {
      warnings.add(whyUndefined(solver.problem()));
    }
    return new Result(
        mix == null ? Status.STOPPED : Status.EVALUATED,
        mix == null
            ? Explanation.whyStopped(solver) + " The mix's VaR was not yet exact."
            : breaches(mix),
        solver.statistics().scenarios(),
        solver.scans(),
        solver.seconds(),
        mix,
        before == null ? null : before.mix(),
        List.of(),
        List.of(),
        warnings,
        problem,
        null);
  }

  /** Runs the clients, and an evaluation of the book in force if there is one. */
  static Evaluator run(Solver solver, ResolvedProblem problem, List<? extends ScanClient> clients) {
    Evaluator current = new Evaluator(solver.problem(), solver.problem().current());
    List<ScanClient> all = new ArrayList<>(clients);
    if (problem.hasCurrent()) {
      all.add(current);
    }
    solver.run(all);
    return current;
  }

  static @Nullable Mix mix(ResolvedProblem problem, Evaluator evaluator) {
    MixFigures figures = figures(problem, evaluator);
    return figures == null ? null : figures.mix();
  }

  private static @Nullable MixFigures figures(ResolvedProblem problem, Evaluator evaluator) {
    ExactEvaluation evaluation = evaluator.evaluation();
    return evaluation == null ? null : MixFigures.of(problem, evaluation);
  }

  private static String whyUndefined(CanonicalProblem canonical) {
    String cause = "it needs no positive capital, so it has no return on capital.";
    if (canonical.utilityLoss().isPresent()) {
      cause =
          Double.isFinite(canonical.utility().ruin())
              ? "it loses all of objective.utility.wealth in some scenario."
              : "its losses are so large for objective.utility.risk_aversion that the utility overflows.";
    }
    return "The objective is undefined for this mix: " + cause;
  }

  private static String breaches(Mix mix) {
    List<String> broken = new ArrayList<>();
    mix.limits().stream().filter(LimitFigures::breached).forEach(limit -> broken.add(limit.name()));
    Stream.concat(
            mix.constraints().stream(), Stream.of(mix.turnover(), mix.minResult(), mix.changes()))
        .filter(constraint -> constraint != null && constraint.breached())
        .forEach(constraint -> broken.add(constraint.name()));
    if (mix.lines().stream().anyMatch(LineFigures::breached)) {
      broken.add("bounds");
    }
    return broken.isEmpty()
        ? "The mix meets every limit, constraint and bound."
        : "The mix breaks " + Wording.names(broken) + ".";
  }

  /** Under a cost that curves from 0, every book is beaten by a smaller copy of itself. */
  static void requireBestReturnExists(CanonicalProblem canonical) {
    boolean curved =
        canonical.cost(canonical.capital()).tiers().stream()
            .anyMatch(tier -> tier.exponent() > 1 && tier.above() == 0);
    if (canonical.perCapital() && curved && canonical.allowsEmptyBookForFree()) {
      throw new InputException(
          "objective.cost_of_capital has an exponent above 1, so under max-rorac the return keeps improving as the "
              + "book shrinks to nothing. Set objective.min_result, or a min for some lines.");
    }
  }
}
