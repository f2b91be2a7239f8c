package io.tailbound.analysis;

import io.tailbound.problem.Constraint;
import io.tailbound.problem.Line;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.SolverSettings;
import io.tailbound.problem.Turnover;
import io.tailbound.problem.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Copies of a problem with one thing changed. */
final class Variants {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private Variants() {}

  static ResolvedProblem withLine(ResolvedProblem problem, int position, double min, double max) {
    List<Line> lines = new ArrayList<>(problem.lines());
    Line old = lines.get(position);
    lines.set(position, new Line(old.name(), min, max, old.premium(), old.current()));
    return new ResolvedProblem(
        problem.values(),
        lines,
        problem.hasCurrent(),
        problem.limits(),
        problem.constraints(),
        problem.turnover(),
        problem.objective(),
        problem.solver());
  }

  /** The problem for a table of losses. */
  static ResolvedProblem withPremiums(ResolvedProblem problem, double[] premiums) {
    List<Line> lines = new ArrayList<>();
    for (Line old : problem.lines()) {
      lines.add(new Line(old.name(), old.min(), old.max(), premiums[lines.size()], old.current()));
    }
    return new ResolvedProblem(
        Values.LOSSES,
        lines,
        problem.hasCurrent(),
        problem.limits(),
        problem.constraints(),
        problem.turnover(),
        problem.objective(),
        problem.solver());
  }

  /** Sets the sides of the limit, constraint, turnover or min_result of this name. */
  static ResolvedProblem withSides(ResolvedProblem problem, String name, double min, double max) {
    Objective objective = problem.objective();
    return new ResolvedProblem(
        problem.values(),
        problem.lines(),
        problem.hasCurrent(),
        problem.limits().stream()
            .map(old -> old.name().equals(name) ? old.withMax(max) : old)
            .toList(),
        problem.constraints().stream()
            .map(
                old ->
                    old.name().equals(name)
                        ? new Constraint(name, old.coefficients(), min, max)
                        : old)
            .toList(),
        name.equals("turnover") && problem.turnover() != null
            ? new Turnover(max, problem.turnover().cost())
            : problem.turnover(),
        name.equals("min_result")
            ? new Objective(objective.kind(), objective.limit(), min, objective.costOfCapital())
            : objective,
        problem.solver());
  }

  static ResolvedProblem withConstraint(ResolvedProblem problem, Constraint added) {
    return new ResolvedProblem(
        problem.values(),
        problem.lines(),
        problem.hasCurrent(),
        problem.limits(),
        Stream.concat(problem.constraints().stream(), Stream.of(added)).toList(),
        problem.turnover(),
        problem.objective(),
        problem.solver());
  }

  static ResolvedProblem withObjective(ResolvedProblem problem, Objective objective) {
    return new ResolvedProblem(
        problem.values(),
        problem.lines(),
        problem.hasCurrent(),
        problem.limits(),
        problem.constraints(),
        problem.turnover(),
        objective,
        problem.solver());
  }

  /** Keeps what is allowed, under the plainest objective. */
  static ResolvedProblem withoutObjective(ResolvedProblem problem) {
    return withObjective(
        problem, new Objective(new MinCvar(), 0, problem.objective().minResult(), List.of()));
  }

  static ResolvedProblem withSolver(ResolvedProblem problem, SolverSettings solver) {
    return new ResolvedProblem(
        problem.values(),
        problem.lines(),
        problem.hasCurrent(),
        problem.limits(),
        problem.constraints(),
        problem.turnover(),
        problem.objective(),
        solver);
  }

  /** Drops all that is not named. Without its bounds, a line that may not be negative stays so. */
  static ResolvedProblem only(ResolvedProblem problem, List<String> kept) {
    List<String> names = new ArrayList<>(List.of("turnover", "min_result"));
    problem.limits().forEach(limit -> names.add(limit.name()));
    problem.constraints().forEach(constraint -> names.add(constraint.name()));
    names.removeAll(kept);
    ResolvedProblem part = problem;
    for (String name : names) {
      part = withSides(part, name, -NONE, NONE);
    }
    for (int line = 0; !kept.contains("bounds") && line < problem.lines().size(); line++) {
      part = withLine(part, line, problem.lines().get(line).min() < 0 ? -NONE : 0, NONE);
    }
    return part;
  }
}
