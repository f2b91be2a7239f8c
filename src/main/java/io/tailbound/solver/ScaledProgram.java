package io.tailbound.solver;

import io.tailbound.ascent.Ascent;
import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.ascent.HingeTerm;
import io.tailbound.ascent.Hinges;
import io.tailbound.ascent.Term;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.WorkingLines;
import io.tailbound.certificate.Multipliers;
import io.tailbound.scan.ColumnStatistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A problem on a local model as the ascent takes it: in units of order 1, within the trust region,
 * and over working sets of rows and of lines. Its variables are the working lines' exposures γ,
 * then a threshold ζ for each limit that applies.
 */
final class ScaledProgram {
  /** The ascent needs a finite box. This bound on a threshold is beyond even a heavy tail's VaR. */
  private static final double FURTHEST_THRESHOLD = 1e5;

  /**
   * In scaled units, an exposure this close to a bound, to 0 or to the current one is put on it. A
   * side's multiplier this small is made 0. It is a little above the ascent's usual error.
   */
  private static final double SNAP = 1e-11;

  private final CanonicalProblem problem;
  private final Scaling scaling;
  private final Box region;
  private final WorkingLines working;
  private final ColumnStatistics statistics;
  private final WorkingSet.Draw rows;
  private final List<Double> start = new ArrayList<>();
  private final List<Double> addedMins = new ArrayList<>();
  private final Map<Integer, FigureModel.Block> blocks = new TreeMap<>();

  /**
   * What the program works on.
   *
   * @param start where the working lines start, and the others are held
   */
  record Selection(LineSelection lines, double[] start, WorkingSet.Draw rows) {}

  /**
   * Builds the program, with its rows drawn around a mix.
   *
   * @param multipliers those to start from, in the problem's own units
   */
  ScaledProgram(
      CanonicalProblem problem,
      ModelEvaluation here,
      Scaling scaling,
      Box region,
      double[] multipliers,
      Selection selection) {
    this.problem = problem;
    this.scaling = scaling;
    this.region = region;
    rows = selection.rows;
    working = WorkingLines.of(selection.lines.lines(), selection.start);
    statistics = here.model().statistics();
    Arrays.stream(scaled(selection.start)).forEach(start::add);
    here.parts()
        .forEach(
            (criterion, part) -> {
              if (problem.applies(criterion)) {
                blocks.put(criterion, part.block(new Slot(criterion, multipliers[criterion])));
              }
            });
  }

  /** What a figure's model needs to know to build its term. */
  final class Slot {
    private final int criterion;
    private final double multiplier;

    private Slot(int criterion, double multiplier) {
      this.criterion = criterion;
      this.multiplier = multiplier;
    }

    WorkingLines lines() {
      return working;
    }

    /** The unit of every line's exposure. */
    double[] exposureUnits() {
      return scaling.exposures();
    }

    /** The unit of the figure. */
    double unit() {
      return scaling.figures()[criterion];
    }

    WorkingSet.Draw rows() {
      return rows;
    }

    /** Adds a variable in the figure's unit, with its start and its min. Returns its position. */
    int addVariable(double value, double min) {
      addedMins.add(Math.max(-FURTHEST_THRESHOLD, min / unit()));
      start.add(value / unit());
      return start.size() - 1;
    }

    /** The criterion's cost of these hinges. */
    HingeTerm term(Hinges hinges) {
      BoundedCost cost = problem.cost(criterion).scaled(unit(), scaling.objective());
      return new HingeTerm(hinges, cost, multiplier * unit() / scaling.objective());
    }
  }

  private double[] scaled(double[] exposures) {
    return Arrays.stream(working.lines())
        .mapToDouble(line -> exposures[line] / scaling.exposures()[line])
        .toArray();
  }

  private Box box() {
    double[] min = Arrays.copyOf(scaled(region.min()), start.size());
    double[] max = Arrays.copyOf(scaled(region.max()), start.size());
    for (int k = 0; k < addedMins.size(); k++) {
      min[working.count() + k] = addedMins.get(k);
    }
    Arrays.fill(max, working.count(), max.length, FURTHEST_THRESHOLD);
    return new Box(min, max);
  }

  /**
   * The first penalty parameter. It is small, so that most rows start in the quadratic part of the
   * smoothed hinge, and give the Newton system curvature. With few rows there, steps would be tiny.
   */
  double firstPenalty() {
    double width = blocks.values().stream().mapToDouble(FigureModel.Block::width).max().orElse(0);
    return width > 0 ? Math.max(0.01, Math.min(1e4, 0.3 / width)) : 3;
  }

  /** The ascent that minimises the objective. */
  Ascent ascent(BooleanSupplier expired) {
    return ascent(blocks.values().stream().map(FigureModel.Block::term).toList(), expired);
  }

  /**
   * The ascent that minimises the total breach of the sides. The program cannot be changed back.
   */
  Ascent leastBreach(BooleanSupplier expired) {
    List<Term> terms = new ArrayList<>();
    for (FigureModel.Block block : blocks.values()) {
      if (block.term() instanceof HingeTerm term) {
        term.chargeBreachOnly();
        terms.add(term);
      }
    }
    return ascent(terms, expired);
  }

  private Ascent ascent(List<Term> terms, BooleanSupplier expired) {
    return new Ascent(terms, box(), start.stream().mapToDouble(value -> value).toArray(), expired);
  }

  /** Whether the multipliers of the working sets are also multipliers of the model. */
  boolean multipliersHold() {
    return blocks.values().stream().allMatch(FigureModel.Block::multipliersHold);
  }

  /** Whether the rows outside the working sets leave the cost and the breach as they were found. */
  boolean agreesWith(ModelEvaluation found) {
    return blocks.entrySet().stream()
        .allMatch(block -> block.getValue().agreesWith(found.figures()[block.getKey()]));
  }

  double[] exposures(Ascent.Outcome outcome) {
    Box bounds = problem.bounds();
    double[] exposures = working.held().clone();
    for (int variable = 0; variable < working.count(); variable++) {
      int line = working.lines()[variable];
      double unit = scaling.exposures()[line];
      double exposure = outcome.point()[variable] * unit;
      for (double mark :
          new double[] {0, problem.current()[line], bounds.min()[line], bounds.max()[line]}) {
        exposure = Math.abs(exposure - mark) <= SNAP * unit ? mark : exposure;
      }
      exposures[line] = bounds.clamp(line, exposure) + 0.0;
    }
    return Equalities.meet(problem, exposures);
  }

  /** Every line's price under the multipliers that the ascent has reached, in the scaled unit. */
  LinePrices prices() {
    double[] multipliers = new double[problem.criteria().size()];
    blocks.forEach((c, block) -> multipliers[c] = block.term().multiplier() / scaling.figures()[c]);
    return new LinePrices(
        problem, statistics, multipliers, c -> Objects.requireNonNull(blocks.get(c)).slopes());
  }

  /** The outcome in the problem's own units, given the model's figures of its mix. */
  SubproblemSolution solution(Ascent.Outcome outcome, ModelEvaluation found, boolean conflict) {
    int count = problem.criteria().size();
    double[] values = new double[count];
    double[] sides = new double[count];
    double[][] duals = new double[count][0];
    blocks.forEach(
        (criterion, block) -> {
          BoundedCost cost = problem.cost(criterion);
          double unit = (conflict ? 1 : scaling.objective()) / scaling.figures()[criterion];
          double side = block.term().sideMultiplier();
          sides[criterion] = Math.abs(side) > SNAP ? side * unit : 0;
          double slope = conflict ? 0 : exactSlope(cost, (block.term().multiplier() - side) * unit);
          values[criterion] = slope + sides[criterion];
          duals[criterion] =
              criterion == problem.turnover() ? withHeldLines(block.duals()) : block.duals();
        });
    return new SubproblemSolution(
        found.exposures(),
        conflict ? Double.NaN : problem.totalCost(found.figures()),
        conflict,
        isOnBoundary(outcome.point()),
        new Multipliers(values, duals, 0),
        sides);
  }

  /** The turnover's shares for all lines, from those of the working ones. */
  private double[] withHeldLines(double[] shares) {
    if (working.isAll()) {
      return shares;
    }
    LinePrices prices = prices();
    double[] all = new double[problem.lines()];
    Arrays.setAll(all, line -> prices.turnoverShare(line, working.held()[line]));
    for (int variable = 0; variable < shares.length; variable++) {
      all[working.lines()[variable]] = shares[variable];
    }
    return all;
  }

  /** Undoes the rounding of the units, which a distant side would magnify in the lower bound. */
  private static double exactSlope(BoundedCost cost, double slope) {
    return DoubleStream.concat(
            DoubleStream.of(cost.price()),
            cost.tiers().stream().mapToDouble(tier -> cost.slopeAbove(tier.above())))
        .filter(
            exact -> cost.tiers().isEmpty() || Math.abs(exact - slope) <= 1e-14 * Math.abs(exact))
        .findFirst()
        .orElse(slope);
  }

  private boolean isOnBoundary(double[] point) {
    Box box = box();
    double[] mix = working.held().clone();
    for (int variable = 0; variable < working.count(); variable++) {
      // Scaling back would round a line off the side that it is on.
      int line = working.lines()[variable];
      mix[line] = point[variable] == box.min()[variable] ? region.min()[line] : Double.NaN;
      mix[line] = point[variable] == box.max()[variable] ? region.max()[line] : mix[line];
    }
    Box bounds = problem.bounds();
    return IntStream.range(0, mix.length)
        .anyMatch(
            line ->
                (mix[line] == region.max()[line] && mix[line] < bounds.max()[line])
                    || (mix[line] == region.min()[line] && mix[line] > bounds.min()[line]));
  }
}
