package io.tailbound.branching;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.ClosedFormFigure;
import io.tailbound.canonical.Figure;
import io.tailbound.canonical.LinearFigure;
import io.tailbound.canonical.TotalChange;
import io.tailbound.canonical.WeightedSum;
import io.tailbound.certificate.Tolerances;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Line;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.simplex.DualBound;
import io.tailbound.simplex.DualSimplex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A question as a linear program, within bounds that a search narrows. No mix within those bounds
 * that meets the rules is better than its optimum.
 */
final class Relaxation {
  /** A reduced cost below this, in the simplex's units, does not lean on an artificial bound. */
  private static final double NO_SLOPE = 1e-9;

  private final Question question;
  private final CanonicalProblem problem;
  private final ColumnStatistics statistics;
  private final Tolerances tolerances;
  private final Effort effort;
  private final Bounds bounds;
  private final Segments segments;
  private final Program program;
  private final int[] closedForms;
  private final double[] sideTolerances;
  private final List<CvarCuts> cvars = new ArrayList<>();
  private final List<VarCuts> vars = new ArrayList<>();
  private final List<CountRow> counts = new ArrayList<>();
  private final List<SumRow> sums = new ArrayList<>();
  private double[] mix;

  /**
   * The bounds in force.
   *
   * @param widest the question's range, some of whose ends only stand for far larger ones
   */
  record Bounds(Box box, Box widest, List<Line> lines) {
    boolean isArtificial(int line, boolean above) {
      return above
          ? box.max()[line] == widest.max()[line] && isBeyond(line, Math.nextUp(box.max()[line]))
          : box.min()[line] == widest.min()[line] && isBefore(line, Math.nextDown(box.min()[line]));
    }

    private boolean isBeyond(int line, double exposure) {
      return exposure <= lines.get(line).max()
          && Double.isFinite(lines.get(line).atLeast(exposure));
    }

    private boolean isBefore(int line, double exposure) {
      return exposure >= lines.get(line).min() && Double.isFinite(lines.get(line).atMost(exposure));
    }
  }

  /** The range is the question's, or a part of it. */
  Relaxation(Question question, Box range, Effort effort) {
    this.question = question;
    this.effort = effort;
    problem = question.problem();
    statistics = question.model().statistics();
    tolerances = new Tolerances(problem, statistics);
    mix = range.clamp(question.start());
    Box box = new Box(range.min().clone(), range.max().clone());
    bounds = new Bounds(box, question.range(), question.rules().lines());
    segments = new Segments(range, question.units(), this::marks);
    closedForms = problem.positionsOf(ClosedFormFigure.class).filter(problem::applies).toArray();
    sideTolerances =
        problem
            .positions()
            .mapToDouble(c -> question.tolerance(tolerances, c, cost(c).min(), cost(c).max()))
            .toArray();
    program = objective();
    Arrays.stream(segments.free()).forEach(this::boundColumns);
    Arrays.stream(closedForms).filter(c -> cost(c).hasSide()).forEach(this::holdSides);
    question.rules().counts().forEach(c -> counts.add(new CountRow(c, segments, program, bounds)));
    addTails();
  }

  private BoundedCost cost(int criterion) {
    return problem.cost(criterion);
  }

  private DoubleStream marks(int line) {
    DoubleStream ofCounts = question.rules().counts().stream().mapToDouble(c -> c.from()[line]);
    return problem.applies(problem.turnover())
        ? DoubleStream.concat(ofCounts, DoubleStream.of(problem.current()[line]))
        : ofCounts;
  }

  private Program objective() {
    double[] costs = new double[segments.count() + 1];
    double constant = 0;
    for (int criterion : closedForms) {
      Kernels.addScaled(cost(criterion).price(), coefficients(criterion), costs, costs.length);
      constant += cost(criterion).price() * figure(criterion, segments.origins());
    }
    int capital = problem.capital();
    double size = problem.figure(capital).terms(question.units(), statistics) / problem.lines();
    return new Program(segments, costs, constant, cost(capital).slopeAbove(size) * size, effort);
  }

  private double figure(int criterion, double[] exposures) {
    return ((ClosedFormFigure) problem.figure(criterion)).at(exposures, statistics);
  }

  /** The turnover falls up to the current exposure, and rises beyond it. */
  private double[] coefficients(int criterion) {
    Figure figure = problem.figure(criterion);
    if (figure instanceof LinearFigure linear) {
      return segments.coefficients(linear.coefficients(statistics));
    }
    if (!(figure instanceof TotalChange)) {
      throw new IllegalStateException(
          "There are no rows for a " + figure.getClass().getSimpleName());
    }
    double[] coefficients = new double[segments.count() + 1];
    for (int column = 0; column < segments.count(); column++) {
      int line = segments.line(column);
      double sign = segments.start(column) >= problem.current()[line] ? 1 : -1;
      coefficients[column] = sign * segments.unit(line);
    }
    return coefficients;
  }

  private void holdSides(int criterion) {
    double tolerance = sideTolerances[criterion];
    BoundedCost sides = cost(criterion);
    double origin = figure(criterion, segments.origins());
    Program.Cut cut =
        program.hold(
            coefficients(criterion), sides.min() - origin, sides.max() - origin, tolerance);
    if (problem.figure(criterion) instanceof WeightedSum weighted) {
      StepSum.of(weighted.weights(), bounds.lines)
          .ifPresent(sum -> sums.add(new SumRow(sum, sides, origin, tolerance, cut)));
    }
  }

  private void addTails() {
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      if (problem.applies(tail)) {
        CvarCuts cuts = new CvarCuts(question, tail, sideTolerances[tail], program, effort);
        cvars.add(cuts);
        if (cost(tail).isPriced()) {
          double[] range = cuts.costRange(bounds.widest);
          double unit = program.unit();
          program.simplex().setBounds(program.capital(), range[0] / unit, range[1] / unit);
        }
      }
    }
    for (int tail : question.rules().varLimits().toArray()) {
      double max = question.rules().varMaxes()[tail];
      double tolerance = question.tolerance(tolerances, tail, max);
      vars.add(new VarCuts(new VarLosses(question, tail, effort), max, tolerance, program));
    }
  }

  Bounds bounds() {
    return bounds;
  }

  Segments segments() {
    return segments;
  }

  Program program() {
    return program;
  }

  List<CountRow> counts() {
    return counts;
  }

  List<SumRow> sums() {
    return sums;
  }

  List<VarCuts> vars() {
    return vars;
  }

  /**
   * Takes other bounds within the range. Returns false if whole steps cannot then meet some sum.
   */
  boolean narrowTo(Box next) {
    Box box = bounds.box;
    for (int line : segments.free()) {
      if (next.min()[line] != box.min()[line] || next.max()[line] != box.max()[line]) {
        box.min()[line] = next.min()[line];
        box.max()[line] = next.max()[line];
        boundColumns(line);
        counts.forEach(count -> count.follow(line));
      }
    }
    counts.forEach(CountRow::total);
    return sums.stream().allMatch(sum -> sum.follow(box, program));
  }

  private void boundColumns(int line) {
    for (int column = segments.first(line); column < segments.end(line); column++) {
      double min = segments.at(column, bounds.box.min()[line]);
      program.simplex().setBounds(column, min, segments.at(column, bounds.box.max()[line]));
    }
  }

  /** Solves with the cuts in hand. Returns false if that gave no mix. */
  boolean solve() {
    program.tidy();
    boolean solved = program.simplex().solve() == DualSimplex.Outcome.OPTIMAL;
    mix = segments.mix(program.simplex(), bounds.box);
    effort.spend(8000 + 10.0 * mix.length);
    return solved;
  }

  /** The mix of the last solve. */
  double[] mix() {
    return mix;
  }

  /** Its objective, as far as the cuts show it. */
  double value() {
    return program.objective(program.simplex().objective());
  }

  /**
   * Adds cuts that the last mix breaks, and returns whether there are any.
   *
   * @param thorough whether to go on to all the kept rows, if those nearest show none
   * @param precision the error that the cost of capital may keep
   */
  boolean cut(boolean thorough, double precision) {
    double paid = program.unit() * program.simplex().value(program.capital());
    double allowed = paid + Math.max(precision, 1e-9 * (program.unit() + Math.abs(paid)));
    boolean added = addCuts(false, allowed);
    for (VarCuts cuts : vars) {
      added |= cuts.cut(mix);
    }
    return added || (thorough && addCuts(true, allowed));
  }

  private boolean addCuts(boolean thorough, double allowedCost) {
    boolean added = false;
    for (CvarCuts cuts : cvars) {
      added |= cuts.cut(mix, thorough, allowedCost);
    }
    return added;
  }

  /** What the last solve has proven. A proof that leans on an artificial bound is none. */
  DualBound bound() {
    DualBound found = program.simplex().bound();
    for (int line : segments.free()) {
      double up = found.slopes()[segments.end(line) - 1];
      double down = found.slopes()[segments.first(line)];
      if ((up < -NO_SLOPE && bounds.isArtificial(line, true))
          || (down > NO_SLOPE && bounds.isArtificial(line, false))) {
        return new DualBound(Double.NEGATIVE_INFINITY, found.slopes());
      }
    }
    return new DualBound(program.objective(found.value()), found.slopes());
  }

  /** A mix's objective on the model; infinite if it breaks a limit or a constraint. */
  double judge(double[] candidate) {
    double total = 0;
    for (int criterion : closedForms) {
      double figure = figure(criterion, candidate);
      if (cost(criterion).breach(figure) > sideTolerances[criterion] / 2) {
        return Double.POSITIVE_INFINITY;
      }
      total += cost(criterion).at(figure);
    }
    boolean allowed =
        cvars.stream().allMatch(cuts -> cuts.breach(cuts.at(candidate, false)) == 0)
            && vars.stream().allMatch(cuts -> cuts.excess(candidate).length == 0);
    for (int k = 0; allowed && k < cvars.size(); k++) {
      double cvar = cvars.get(k).at(candidate, true);
      allowed = cvars.get(k).breach(cvar) == 0;
      total += cvars.get(k).cost(cvar);
    }
    return allowed ? total : Double.POSITIVE_INFINITY;
  }
}
