package io.tailbound.canonical;

import io.tailbound.problem.Constraint;
import io.tailbound.problem.Line;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.RiskMeasure;
import io.tailbound.problem.Turnover;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The rules that a {@link CanonicalProblem} leaves out because they are not convex: whole numbers
 * and VaR limits. That problem is therefore a relaxation, and its optimum a lower bound.
 *
 * @param lines with their steps and minimum lines
 * @param counts those that have a max
 * @param varMaxes for each limit, the max of its VaR; infinite where there is none
 */
public record NonconvexRules(List<Line> lines, List<Count> counts, double[] varMaxes) {
  private static final double NONE = Double.POSITIVE_INFINITY;

  public static NonconvexRules of(ResolvedProblem problem) {
    List<Count> counts = new ArrayList<>();
    problem.constraints().stream().filter(Constraint::counts).forEach(c -> counts.add(count(c)));
    counts.add(changes(problem));
    return new NonconvexRules(
        problem.lines(),
        counts.stream().filter(count -> count.max() < NONE).toList(),
        problem.limits().stream()
            .mapToDouble(limit -> limit.measure() == RiskMeasure.VAR ? limit.max() : NONE)
            .toArray());
  }

  /** The count of lines that differ from the book in force. */
  public static Count changes(ResolvedProblem problem) {
    Turnover turnover = problem.turnover();
    return new Count(
        "max_changes",
        problem.lines().stream().mapToDouble(line -> 1).toArray(),
        problem.lines().stream().mapToDouble(Line::current).toArray(),
        turnover == null ? NONE : turnover.maxChanges());
  }

  /** A constraint on how many exposures are not 0. */
  public static Count count(Constraint constraint) {
    double[] weights = constraint.coefficients().stream().mapToDouble(c -> c).toArray();
    return new Count(constraint.name(), weights, new double[weights.length], constraint.max());
  }

  public boolean isEmpty() {
    return !hasWholeNumbers() && !hasVarLimit();
  }

  public boolean hasWholeNumbers() {
    return !counts.isEmpty() || lines.stream().anyMatch(Line::hasWholeNumbers);
  }

  public boolean hasVarLimit() {
    return varLimits().findAny().isPresent();
  }

  /** The positions of the limits whose VaR has a max. */
  public IntStream varLimits() {
    return IntStream.range(0, varMaxes.length).filter(tail -> varMaxes[tail] < NONE);
  }

  public NonconvexRules withVarMax(int tail, double max) {
    double[] changed = varMaxes.clone();
    changed[tail] = max;
    return new NonconvexRules(lines, counts, changed);
  }

  public NonconvexRules withoutVarLimits() {
    return new NonconvexRules(lines, counts, Arrays.stream(varMaxes).map(max -> NONE).toArray());
  }

  public NonconvexRules without(Count count) {
    return new NonconvexRules(
        lines, counts.stream().filter(c -> !c.equals(count)).toList(), varMaxes);
  }

  public NonconvexRules withoutSteps() {
    return mapLines(line -> resized(line, 0, line.minLine()));
  }

  public NonconvexRules withoutMinLines() {
    return mapLines(line -> resized(line, line.step(), 0));
  }

  public NonconvexRules withoutWholeNumbers() {
    return new NonconvexRules(mapLines(line -> resized(line, 0, 0)).lines, List.of(), varMaxes);
  }

  private NonconvexRules mapLines(UnaryOperator<Line> change) {
    return new NonconvexRules(lines.stream().map(change).toList(), counts, varMaxes);
  }

  private static Line resized(Line line, double step, double minLine) {
    return new Line(
        line.name(), line.min(), line.max(), line.premium(), line.current(), step, minLine);
  }

  /** The problem with a CVaR limit in place of each VaR limit. Its mixes meet those too. */
  public CanonicalProblem withCvarLimits(CanonicalProblem relaxed) {
    CanonicalProblem stricter = relaxed;
    for (int tail : varLimits().toArray()) {
      stricter = stricter.withMax(tail, varMaxes[tail]);
    }
    return stricter;
  }
}
