package io.tailbound.problem;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A checked problem whose names have been matched to the lines of a table.
 *
 * @param lines in the table's order
 * @param hasCurrent whether a book in force was given
 * @param labels what reports group the lines by; the solver does not use them
 */
public record ResolvedProblem(
    Values values,
    List<Line> lines,
    boolean hasCurrent,
    List<Limit> limits,
    List<Constraint> constraints,
    @Nullable Turnover turnover,
    Objective objective,
    SolverSettings solver,
    List<LineLabels> labels)
    implements Serializable {
  /** The most lines that a problem may have. */
  public static final int MAX_LINES = 100_000;

  public ResolvedProblem {
    Check.that(
        objective.limit() < limits.size(),
        "the capital must be one of the limits",
        objective.limit());
    for (Limit limit : limits) {
      int last = limit.lines().get(limit.lines().size() - 1);
      Check.that(last < lines.size(), "a limit must cover lines that exist", last);
    }
    for (Constraint constraint : constraints) {
      int count = constraint.coefficients().size();
      Check.that(count == lines.size(), "a constraint needs one coefficient for each line", count);
    }
    lines = List.copyOf(lines);
    limits = List.copyOf(limits);
    constraints = List.copyOf(constraints);
    labels = List.copyOf(labels);
  }

  /** A problem whose lines have no labels. */
  public ResolvedProblem(
      Values values,
      List<Line> lines,
      boolean hasCurrent,
      List<Limit> limits,
      List<Constraint> constraints,
      @Nullable Turnover turnover,
      Objective objective,
      SolverSettings solver) {
    this(values, lines, hasCurrent, limits, constraints, turnover, objective, solver, List.of());
  }

  /** The limit whose CVaR is the capital. */
  public Limit capitalLimit() {
    return limits.get(objective.limit());
  }

  /** Whether the objective has a cost of capital or of turnover. */
  public boolean hasCosts() {
    return !objective.costOfCapital().isEmpty() || (turnover != null && turnover.cost() > 0);
  }

  /** Whether some limit is measured event by event. */
  public boolean needsEvents() {
    return limits.stream().anyMatch(Limit::needsEvents);
  }

  /** The distinct conditions on events, in the limits' order. Number k is a table's bit k. */
  public List<EventCondition> eventConditions() {
    return limits.stream().map(Limit::events).filter(Objects::nonNull).distinct().toList();
  }

  /** Whether there is a step, a minimum line, or a cap on a count of lines or of changes. */
  public boolean hasWholeNumbers() {
    return lines.stream().anyMatch(Line::hasWholeNumbers)
        || constraints.stream().anyMatch(c -> c.counts() && Double.isFinite(c.max()))
        || (turnover != null && Double.isFinite(turnover.maxChanges()));
  }

  /** Whether some VaR is capped. A VaR limit with no max is only measured, and does not count. */
  public boolean hasVarLimit() {
    return limits.stream()
        .anyMatch(limit -> limit.measure() == RiskMeasure.VAR && Double.isFinite(limit.max()));
  }

  /**
   * The kinds of rule that a frontier's points are under. Each has a max on the capital's limit.
   */
  public ResolvedProblem asFrontierPoint() {
    return withLimit(objective.limit(), capitalLimit().withMax(0));
  }

  /** The same rules and costs, under another kind of objective and floor on the result. */
  public ResolvedProblem seeking(ObjectiveKind kind, double minResult) {
    Objective other = new Objective(kind, objective.limit(), minResult, objective.costOfCapital());
    return new ResolvedProblem(
        values, lines, hasCurrent, limits, constraints, turnover, other, solver, labels);
  }

  public ResolvedProblem withLimit(int position, Limit limit) {
    List<Limit> changed = new ArrayList<>(limits);
    changed.set(position, limit);
    return new ResolvedProblem(
        values, lines, hasCurrent, changed, constraints, turnover, objective, solver, labels);
  }
}
