package io.tailbound.analysis;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.result.Frontier;
import io.tailbound.solver.Evaluator;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.ScanClient;
import io.tailbound.solver.Search;
import io.tailbound.solver.Solver;
import io.tailbound.table.ScenarioTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers a problem along a range of its capital limit, and against the book in force. */
public final class FrontierAnalysis {
  private final ResolvedProblem problem;
  private final Solver solver;
  private final Evaluator current;

  /** The points by rising limit, and then the two matches of the book in force. */
  private final List<ResolvedProblem> posed = new ArrayList<>();

  private final List<Search> searches = new ArrayList<>();

  private FrontierAnalysis(ResolvedProblem problem, Solver solver) {
    this.problem = problem;
    this.solver = solver;
    current = new Evaluator(solver.problem(), solver.problem().current());
  }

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
    return new FrontierAnalysis(problem, solver).trace(from, to, points);
  }

  private Frontier trace(@Nullable Double from, @Nullable Double to, int points) {
    int capital = solver.problem().capital();
    boolean onVar = problem.capitalLimit().measure() == RiskMeasure.VAR;
    double[] limits = CapitalRange.limits(solver, onVar, from, to, points, unmeasured());
    for (double max : limits) {
      posed.add(problem.withLimit(capital, problem.capitalLimit().withMax(max)));
      searches.add(
          solver.search(onVar ? solver.problem() : solver.problem().withMax(capital, max)));
    }
    // The matches need the figures of the book in force. If the search for the range has measured
    // those, the matches share the points' scans. Otherwise they follow the points.
    boolean shared = !poseMatches().isEmpty();
    List<ScanClient> clients = new ArrayList<>(searches);
    clients.addAll(unmeasured());
    solver.run(clients);
    List<Search> late = shared ? List.of() : poseMatches();
    if (!late.isEmpty()) {
      solver.run(late);
    }
    RuleSearches answers = new RuleSearches(solver, posed, searches, current.evaluation());
    return new FrontierPoints(solver, posed, limits.length, answers, current.evaluation())
        .frontier(problem, Analysis.mix(problem, current));
  }

  /** The evaluation of the book in force, while there is one to finish. */
  private List<Evaluator> unmeasured() {
    return problem.hasCurrent() && current.evaluation() == null ? List.of(current) : List.of();
  }

  /** Adds the matches, and returns their searches. There are none until the book is measured. */
  private List<Search> poseMatches() {
    ExactEvaluation inForce = current.evaluation();
    if (inForce == null) {
      return List.of();
    }
    List<ResolvedProblem> matches = InForceMatches.of(problem, inForce);
    List<Search> added =
        matches.stream()
            .map(match -> solver.search(InForceMatches.variant(solver.problem(), match)))
            .toList();
    posed.addAll(matches);
    searches.addAll(added);
    return added;
  }
}
