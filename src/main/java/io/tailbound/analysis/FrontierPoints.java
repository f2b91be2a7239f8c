package io.tailbound.analysis;

import io.tailbound.certificate.Verdict;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Frontier;
import io.tailbound.result.Mix;
import io.tailbound.result.Status;
import io.tailbound.solver.ExactEvaluation;
import io.tailbound.solver.Solver;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects a frontier's points, and says how they ended. */
final class FrontierPoints {
  private final Solver solver;
  private final List<Frontier.Point> points = new ArrayList<>();
  private final List<Frontier.Point> matches = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** What any point warns of its figures on fresh scenarios. */
  private final Set<String> doubts = new LinkedHashSet<>();

  private final FinishedSearch top;

  /** There is a problem for each of so many points, by rising limit, and then for each match. */
  FrontierPoints(
      Solver solver,
      List<ResolvedProblem> posed,
      int count,
      RuleSearches searches,
      @Nullable ExactEvaluation inForce) {
    this.solver = solver;
    boolean noReturn = false;
    FinishedSearch answer;
    do {
      ResolvedProblem problem = posed.get(points.size());
      answer = searches.next();
      MixFigures figures = MixFigures.of(problem, answer);
      // One point speaks for all: the middle one, or else the first after it that has a mix.
      boolean speaks = points.size() <= count / 2 || points.stream().allMatch(p -> p.mix() == null);
      if (figures != null && speaks) {
        warnings.clear();
        warnings.addAll(figures.warnings());
      }
      points.add(point(problem, answer, figures, inForce));
      noReturn |= answer.verdict() == Verdict.NO_RETURN;
    } while (points.size() < count);
    top = answer;
    for (ResolvedProblem problem : posed.subList(count, posed.size())) {
      FinishedSearch match = searches.next();
      matches.add(point(problem, match, MixFigures.of(problem, match), inForce));
    }
    warnings.forEach(doubts::remove);
    doubts.forEach(doubt -> warnings.add("At some points: " + doubt));
    if (noReturn) {
      warnings.add(
          "A point also counts as infeasible where no allowed mix earns more than its costs. Some here are such.");
    }
  }

  private Frontier.Point point(
      ResolvedProblem problem,
      FinishedSearch answer,
      @Nullable MixFigures figures,
      @Nullable ExactEvaluation inForce) {
    Mix mix = null;
    if (figures != null) {
      mix = inForce == null ? figures.mix() : figures.against(inForce);
      doubts.addAll(figures.mixWarnings().ofFreshScenarios());
    }
    return new Frontier.Point(problem.capitalLimit().max(), answer.status(), mix);
  }

  private long count(Status status) {
    return points.stream().filter(point -> point.status() == status).count();
  }

  Frontier frontier(ResolvedProblem problem, @Nullable Mix inForce) {
    String message = count(Status.OPTIMAL) + " of " + points.size() + " points are proven optimal.";
    boolean ranOut = solver.isOutOfTime() || solver.isOutOfScans();
    Status status = Status.OPTIMAL;
    if (count(Status.STOPPED) > 0) {
      ResolvedProblem posed = problem.asFrontierPoint();
      boolean searched = !ranOut && (posed.hasVarLimit() || posed.hasWholeNumbers());
      String why =
          searched
              ? "At some points no allowed mix was found, and none was ruled out."
              : Explanation.whyStopped(solver);
      message = why + " " + message;
      status = Status.STOPPED;
    } else if (count(Status.FEASIBLE) > 0) {
      message +=
          " At " + count(Status.FEASIBLE) + ", the mix meets every rule and is the best found.";
      message += ranOut ? " " + Explanation.whyStopped(solver) : "";
      status = Status.FEASIBLE;
    } else if (count(Status.OPTIMAL) == 0) {
      message = Explanation.of(problem, solver, top).message();
      status = top.status();
    }
    return new Frontier(
        status,
        message,
        solver.statistics().scenarios(),
        solver.scans(),
        solver.seconds(),
        List.copyOf(points),
        inForce,
        matches.isEmpty() ? null : matches.get(0),
        matches.isEmpty() ? null : matches.get(1),
        List.copyOf(warnings),
        problem,
        null);
  }
}
