package io.tailbound.report;

import io.tailbound.problem.Constraint;
import io.tailbound.problem.Limit;
import io.tailbound.problem.Line;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The problem as understood: the problem file's words, with every default filled in. */
final class ProblemJson {
  private ProblemJson() {}

  static Json of(ResolvedProblem problem) {
    List<Line> lines = problem.lines();
    return new Json()
        .put("values", problem.values())
        .put("lines", Json.each(lines, line -> line(line, problem.hasCurrent())))
        .put("limits", problem.limits().stream().map(limit -> limit(limit, lines)).toList())
        .put("constraints", problem.constraints().stream().map(c -> constraint(c, lines)).toList())
        .put("turnover", problem.turnover())
        .put("objective", objective(problem))
        .put("solver", solver(problem.solver()));
  }

  private static Json line(Line line, boolean hasCurrent) {
    return new Json()
        .put("name", line.name())
        .put("min", line.min())
        .put("max", line.max())
        .put("premium", line.premium())
        .put("current", hasCurrent ? line.current() : null)
        .put("step", line.step() > 0 ? line.step() : null)
        .put("min_line", line.minLine() > 0 ? line.minLine() : null);
  }

  private static Json limit(Limit limit, List<Line> lines) {
    boolean wholeBook = limit.lines().size() == lines.size();
    return new Json()
        .put("name", limit.name())
        .put("alpha", limit.alpha())
        .put("basis", limit.basis())
        .put("measure", limit.measure())
        .put("events", limit.events())
        .put("max", limit.max())
        .put(
            "lines",
            wholeBook ? null : limit.lines().stream().map(i -> lines.get(i).name()).toList())
        .put("above_mean", limit.aboveMean())
        .put("confidence", limit.confidence());
  }

  private static Json constraint(Constraint constraint, List<Line> lines) {
    Json sum = new Json();
    for (int i = 0; i < lines.size(); i++) {
      if (constraint.coefficients().get(i) != 0) {
        sum.put(lines.get(i).name(), constraint.coefficients().get(i));
      }
    }
    return new Json()
        .put("name", constraint.name())
        .put("sum", constraint.counts() ? null : sum)
        .put("count", constraint.counts() ? sum : null)
        .put("min", constraint.min())
        .put("max", constraint.max());
  }

  private static Json objective(ResolvedProblem problem) {
    Objective objective = problem.objective();
    Map<String, Object> utility = objective.kind().utilitySettings();
    return new Json()
        .put("kind", objective.kind().word())
        .put("limit", problem.capitalLimit().name())
        .put("min_result", objective.minResult())
        .put("cost_of_capital", objective.costOfCapital())
        .put("utility", utility.isEmpty() ? null : utility);
  }

  private static Json solver(SolverSettings solver) {
    Duration limit = solver.timeLimit();
    return new Json()
        .put("tolerance", solver.tolerance())
        .put("mip_gap", solver.mipGap())
        .put("max_scans", solver.maxScans())
        .put(
            "time_limit_seconds", limit == null ? null : limit.getSeconds() + limit.getNano() / 1e9)
        .put("seed", solver.seed());
  }
}
