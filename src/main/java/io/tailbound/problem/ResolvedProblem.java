package io.tailbound.problem;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A checked problem whose names have been matched to the lines of a table.
 *
 * @param lines in the table's order
 * @param hasCurrent whether a book in force was given
 */
public record ResolvedProblem(
    Values values,
    List<Line> lines,
    boolean hasCurrent,
    List<Limit> limits,
    List<Constraint> constraints,
    @Nullable Turnover turnover,
    Objective objective,
    SolverSettings solver)
    implements Serializable {
  public ResolvedProblem {
    lines = List.copyOf(lines);
    limits = List.copyOf(limits);
    constraints = List.copyOf(constraints);
  }

  public ResolvedProblem withLimit(int position, Limit limit) {
    List<Limit> changed = new ArrayList<>(limits);
    changed.set(position, limit);
    return new ResolvedProblem(
        values, lines, hasCurrent, changed, constraints, turnover, objective, solver);
  }
}
