package io.tailbound.analysis;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.Frontier;
import io.tailbound.solver.Evaluator;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import io.tailbound.table.ScenarioTable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers a problem along a range of its capital limit. */
public final class FrontierAnalysis {

  private FrontierAnalysis() {}

  /** Solves at evenly spaced values of the capital limit. An end that is null is found. */
  public static Frontier trace(
      ResolvedProblem problem,
      ScenarioTable table,
      @Nullable Double from,
      @Nullable Double to,
      int points,
      Progress progress) {

    Solver solver = new Solver(problem, table, progress);
    Analysis.requireBestReturnExists(solver.problem());
    int capital = solver.problem().capital();
    boolean onVar = problem.capitalLimit().measure() == RiskMeasure.VAR;
    double[] limits = CapitalRange.limits(solver, onVar, from, to, points);
    List<Search> searches =
        Arrays.stream(limits)
            .mapToObj(
                max ->
                    solver.search(
                        onVar ? solver.problem() : solver.problem().withMax(capital, max)))
            .toList();
    Evaluator current = Analysis.run(solver, problem, searches);
    List<ResolvedProblem> posed =
        Arrays.stream(limits)
            .mapToObj(max -> problem.withLimit(capital, problem.capitalLimit().withMax(max)))
            .toList();
    RuleSearches answers = new RuleSearches(solver, posed, searches, current.evaluation());
    return new FrontierPoints(solver, posed, answers)
        .frontier(problem, Analysis.mix(problem, current));
  }
}
