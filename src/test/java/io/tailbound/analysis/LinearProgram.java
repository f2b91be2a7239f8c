package io.tailbound.analysis;

import io.tailbound.problem.CapitalCost;
import io.tailbound.problem.Constraint;
import io.tailbound.problem.MinCvar;
import io.tailbound.problem.Objective;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.problem.Utility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.linear.LinearSolver;

/**
 * The oracle: a problem as a linear program in ojAlgo's simplex. Each convex figure is a variable
 * above its tangents, which are added until none is broken. It shares no code with the solver.
 */
final class LinearProgram {
  /** In units of the money at risk. An optimum out here is taken for unbounded. */
  private static final double FAR = 1e4;

  /** The simplex overlooks a breach of about 1e-6, so it works in smaller units. */
  private static final double MAGNIFIED = 1e4;

  private static final double PRECISION = 2e-10;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final RandomProblem drawn;
  private final int lines;
  private final double[] units;
  private final List<Cut> cuts = new ArrayList<>();

  static {
    System.setProperty("shut.up.ojAlgo", "true");
  }

  /** figure >= constant + slopes . exposures, in scaled units. */
  private record Cut(int figure, double constant, double[] slopes) {}

  LinearProgram(RandomProblem drawn) {
    this.drawn = drawn;
    lines = drawn.data().lines();
    units = drawn.usual();
  }

  /**
   * The least objective, which is infinite if no mix is allowed and minus infinity if unbounded.
   * For max-rorac, it is that of the costs less the result, plus the capital at a price.
   */
  double minimum(ResolvedProblem problem, double capitalPrice) {
    Definitions definitions = new Definitions(problem, drawn.data());
    double[] point = new double[lines];
    double[] figures = new double[problem.limits().size() + 2];
    Arrays.fill(figures, -NONE);
    double value = Double.NaN;
    for (int round = 0; round < 1000; round++) {
      if (!addCuts(definitions, point, figures)) {
        boolean far = Arrays.stream(point).anyMatch(x -> Math.abs(x) > 0.999 * FAR);
        return far && value < -10 ? -NONE : value * drawn.money();
      }
      Optimisation.Result solved = solve(problem, capitalPrice);
      if (!solved.getState().isFeasible()) {
        return NONE;
      }
      IntToDoubleFunction variable =
          v -> (solved.doubleValue(2 * v) - solved.doubleValue(2 * v + 1)) / MAGNIFIED;
      Arrays.setAll(point, variable);
      Arrays.setAll(figures, figure -> variable.applyAsDouble(lines + figure));
      value = solved.getValue() / MAGNIFIED;
    }
    throw new AssertionError("the linear program did not converge");
  }

  /** The figures are each limit's CVaR, then the cost of capital, then the utility's loss. */
  private boolean addCuts(Definitions definitions, double[] point, double[] figures) {
    ResolvedProblem problem = definitions.problem();
    double[] exposures = IntStream.range(0, lines).mapToDouble(j -> point[j] * units[j]).toArray();
    int limits = problem.limits().size();
    boolean added = false;
    for (int k = 0; k < limits; k++) {
      Definitions.TailFigures tail = definitions.tail(problem.limits().get(k), exposures);
      added |= addCut(k, tail.cvar(), tail.gradient(), point, figures);
      if (k == problem.objective().limit()) {
        double cost = 0;
        double slope = 0;
        for (CapitalCost tier : problem.objective().costOfCapital()) {
          double excess = tail.cvar() - tier.above();
          cost += excess > 0 ? tier.rate() * Math.pow(excess, tier.exponent()) : 0;
          slope +=
              excess > 0
                  ? tier.rate() * tier.exponent() * Math.pow(excess, tier.exponent() - 1)
                  : 0;
        }
        added |= addCut(limits, cost, times(slope, tail.gradient()), point, figures);
      }
    }
    return addUtilityCut(definitions, exposures, point, figures) || added;
  }

  private boolean addUtilityCut(
      Definitions definitions, double[] exposures, double[] point, double[] figures) {
    Utility utility = definitions.problem().objective().utility();
    if (utility == null) {
      return addCut(figures.length - 1, 0, new double[lines], point, figures);
    }
    // A tangent at any smaller book is valid too, and is not too steep for the simplex.
    double[] shares = drawn.data().shares();
    double scale = 1;
    while (true) {
      double[] results = definitions.results(times(scale, exposures));
      double[] gradient = new double[lines];
      double steepness = 0;
      for (int row = 0; row < results.length; row++) {
        double slope = results[row] > utility.ruin() ? utility.slope(results[row]) : -NONE;
        for (int line = 0; shares[row] > 0 && line < lines; line++) {
          gradient[line] += shares[row] * slope * drawn.data().columns()[line][row];
        }
        steepness -= shares[row] > 0 ? shares[row] * slope : 0;
      }
      if (steepness < 1e3) {
        double loss = definitions.utilityLoss(times(scale, exposures));
        double tangent = loss + (1 - scale) * dot(gradient, exposures);
        boolean added = addCut(figures.length - 1, tangent, gradient, point, figures);
        if (added || scale == 1) {
          return added;
        }
        throw new Unsolved();
      }
      scale *= 0.97;
    }
  }

  /** The optimum lies so near ruin that tangents cannot find it. */
  static final class Unsolved extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private boolean addCut(
      int figure, double value, double[] gradient, double[] point, double[] figures) {
    double scaled = value / drawn.money();
    if (scaled <= figures[figure] + PRECISION * Math.max(1, Math.abs(scaled))) {
      return false;
    }
    double[] slopes = scaled(gradient, drawn.money());
    Cut cut = new Cut(figure, scaled - dot(slopes, point), slopes);
    // The simplex has a tolerance of its own, within which it may break a cut.
    boolean known =
        cuts.stream()
            .anyMatch(
                old ->
                    old.figure == figure
                        && old.constant + dot(old.slopes, point)
                            >= scaled - PRECISION / 2 * Math.max(1, Math.abs(scaled)));
    return (!known && cuts.add(cut)) || figures[figure] == -NONE;
  }

  /**
   * The variables are the exposures, the figures, then each line's move. ojAlgo's modelling layer
   * is passed over, since it drops a cut that resembles another.
   */
  private Optimisation.Result solve(ResolvedProblem problem, double capitalPrice) {
    double money = drawn.money();
    Objective objective = problem.objective();
    boolean minCvar = objective.kind() instanceof MinCvar;
    int limits = problem.limits().size();
    int moves = lines + limits + 2;
    int size = moves + (problem.turnover() == null ? 0 : lines);
    double[] mean = scaled(drawn.data().mean(), money);
    double[] costs =
        Arrays.copyOf(times(minCvar || objective.utility() != null ? 0 : -1, mean), size);
    double[] lower = new double[size];
    double[] upper = new double[size];
    Arrays.fill(lower, lines, moves, -NONE);
    Arrays.fill(upper, NONE);
    for (int j = 0; j < lines; j++) {
      lower[j] = Math.max(problem.lines().get(j).min() / units[j], -FAR);
      upper[j] = Math.min(problem.lines().get(j).max() / units[j], FAR);
    }
    for (int k = 0; k < limits; k++) {
      upper[lines + k] = problem.limits().get(k).max() / money;
    }
    costs[lines + objective.limit()] = minCvar ? 1 : capitalPrice;
    Arrays.fill(costs, lines + limits, moves, 1);
    for (int j = 0; j < size - moves; j++) {
      costs[moves + j] = problem.turnover().cost() * units[j] / money;
    }
    LinearSolver.Builder program = LinearSolver.newBuilder(split(costs));
    for (int v = 0; v < size; v++) {
      double[] row = new double[size];
      row[v] = 1;
      hold(program, row, lower[v], upper[v]);
    }
    for (Cut cut : cuts) {
      double[] row = Arrays.copyOf(cut.slopes, size);
      row[lines + cut.figure] = -1;
      hold(program, row, -NONE, -cut.constant);
    }
    for (Constraint constraint : problem.constraints()) {
      double[] coefficients = constraint.coefficients().stream().mapToDouble(c -> c).toArray();
      hold(
          program,
          Arrays.copyOf(scaled(coefficients, 1), size),
          constraint.min(),
          constraint.max());
    }
    hold(program, Arrays.copyOf(mean, size), objective.minResult() / money, NONE);
    if (problem.turnover() != null) {
      holdTurnover(program, problem, moves);
    }
    return program.solve();
  }

  private void holdTurnover(LinearSolver.Builder program, ResolvedProblem problem, int moves) {
    double total = Arrays.stream(units).sum();
    double[] all = new double[moves + lines];
    for (int j = 0; j < lines; j++) {
      for (int sign : new int[] {-1, 1}) {
        double[] row = new double[all.length];
        row[j] = sign;
        row[moves + j] = -1;
        hold(program, row, -NONE, sign * problem.lines().get(j).current() / units[j]);
      }
      all[moves + j] = units[j] / total;
    }
    hold(program, all, -NONE, problem.turnover().max() / total);
  }

  private static void hold(LinearSolver.Builder program, double[] row, double min, double max) {
    if (min == max) {
      program.equality(MAGNIFIED * max, split(row));
      return;
    }
    if (Double.isFinite(max)) {
      program.inequality(MAGNIFIED * max, split(row));
    }
    if (Double.isFinite(min)) {
      program.inequality(MAGNIFIED * -min, split(times(-1, row)));
    }
  }

  /** The simplex knows no negative variables, so each of ours is the difference of two. */
  private static double[] split(double[] row) {
    return Arrays.stream(row).flatMap(each -> DoubleStream.of(each, -each)).toArray();
  }

  private double[] scaled(double[] perExposure, double unit) {
    return IntStream.range(0, lines).mapToDouble(j -> perExposure[j] * units[j] / unit).toArray();
  }

  private static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  private static double dot(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(j -> x[j] * y[j]).sum();
  }
}
