package io.tailbound.solver;

import io.tailbound.ascent.Ascent;
import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Solves a problem on one local model, within a trust region. Each round runs the ascent over
 * working sets of rows and of lines, chosen around the last mix, until those left out no longer
 * matter.
 */
final class SubproblemSolver {
  /** A total breach below this, in scaled units, is the ascent's error and not a conflict. */
  private static final double LEAST_BREACH = 2e-10;

  /**
   * The ascent first runs to this error, which is enough to tell whether the working sets will do.
   */
  private static final double ROUGH = 1e-6;

  /**
   * Working sets grow from the fourth round on, so this many rounds is enough to take in any model.
   */
  private static final int MAX_ROUNDS = 40;

  private static final int ROUNDS_BEFORE_GROWTH = 4;
  private static final double LINE_GROWTH = 1.15;

  /** A working set starts with at least this many rows, and with several for each line. */
  private static final int LEAST_ROWS = 1200;

  /** A wide problem starts from a better mix, and does not yet know how many lines are free. */
  private static final int LEAST_ROWS_IF_WIDE = 400;

  private static final int ROWS_PER_LINE = 6;
  private static final int MAX_CHEAP_ROWS = 24_000;
  private static final int MAX_ROWS = 1 << 29;

  /** A mix that is smaller than this share of the last is the empty book, to a rough ascent. */
  private static final double EMPTY = 1e-4;

  /** Dinkelbach's price stays this share below the return, so that the largest best book wins. */
  private static final double DISCOUNT = 1e-9;

  /** The steps of the Frank-Wolfe method that find a first anchor, and the first working lines. */
  private static final int ROUGH_STEPS = 8;

  private static final int RANKING_STEPS = 30;

  private final CanonicalProblem problem;
  private final Box region;
  private final BooleanSupplier expired;
  private final SplittableRandom random;
  private double[] multipliers;
  private int workingRows;
  private LineSelection lines;

  /**
   * One round's solution.
   *
   * @param holds whether its multipliers are also the model's
   * @param settled whether it solves the model over the working lines
   * @param moveCosts each line's {@link LinePrices#moveCosts cost of moving}; empty if all lines
   *     are working
   * @param gaining how many of the held lines would gain by moving
   */
  private record Round(
      SubproblemSolution solution,
      ModelEvaluation evaluation,
      boolean holds,
      boolean settled,
      double[] moveCosts,
      int gaining) {}

  /** The region is a finite part of the bounds. The multipliers are a guess to start from. */
  SubproblemSolver(
      CanonicalProblem problem,
      Box region,
      double[] multipliers,
      long seed,
      BooleanSupplier expired) {
    this.problem = problem;
    this.region = region;
    this.multipliers = multipliers;
    this.expired = expired;
    random = new SplittableRandom(seed);
    lines = LineSelection.all(problem.lines());
  }

  SubproblemSolution solve(ModelEvaluation start) {
    workingRows =
        LineSelection.isNeeded(problem.lines())
            ? LEAST_ROWS_IF_WIDE
            : Math.max(LEAST_ROWS, rowsFor(start.exposures()));
    return problem.perCapital() ? solvePerCapital(start) : solve(problem, start).solution;
  }

  /** A mix near the best, which takes no ascent. */
  double[] roughMix(ModelEvaluation start) {
    CanonicalProblem priced =
        problem.perCapital() ? problem.withCapitalPriced(returnOn(start)) : problem;
    return FrankWolfe.run(priced, start, region, ROUGH_STEPS, expired).average();
  }

  /**
   * A Newton step costs the cube of the free lines, whatever the rows. So where many are free, more
   * rows cost little, and save whole rounds.
   */
  private int rowsFor(double[] mix) {
    int free = countFree(mix);
    int cheap = (int) Math.min(MAX_CHEAP_ROWS, (long) free * free / 8);
    return Math.max(cheap, ROWS_PER_LINE * (lines.isAll() ? problem.lines() : free));
  }

  private int countFree(double[] mix) {
    return (int)
        Arrays.stream(lines.lines())
            .filter(line -> mix[line] > region.min()[line] && mix[line] < region.max()[line])
            .count();
  }

  private Round solve(CanonicalProblem priced, ModelEvaluation start) {
    boolean wide = LineSelection.isNeeded(priced.lines());
    ModelEvaluation here = start;
    double[] mix = start.exposures();
    if (wide) {
      FrankWolfe rough = FrankWolfe.run(priced, start, region, RANKING_STEPS, expired);
      lines = LineSelection.none(priced.lines()).next(rough.moveCosts(), 1);
      here = start.at(problem, rough.average());
      mix = rough.startFor(lines);
    }
    Weighting weighting = Weighting.ESTIMATE;
    double growth = 1;
    for (int round = 1; ; round++) {
      WorkingSet.Draw rows = new WorkingSet.Draw(workingRows, weighting, random);
      Round found = round(priced, here, new ScaledProgram.Selection(lines, mix, rows));
      if ((found.settled && found.gaining == 0) || round == MAX_ROUNDS || expired.getAsBoolean()) {
        return found;
      }
      boolean misled = false;
      if (wide && found.evaluation.size() < EMPTY * here.size()) {
        // Every row ties at the empty book, and any tail weights may prove it best. So the rows
        // stay those near the last threshold, at the weights that a proof can use.
        weighting = Weighting.RELAXATION;
        mix = found.evaluation.exposures();
      } else {
        misled = !found.holds && isWorse(priced, found, here);
        here = misled ? here : found.evaluation;
        mix = misled ? mix : here.exposures();
      }
      growRows(round, found, misled);
      if (found.gaining > 0) {
        growth *= round >= ROUNDS_BEFORE_GROWTH ? LINE_GROWTH : 1;
        lines = lines.next(found.moveCosts, growth);
        workingRows = Math.max(workingRows, rowsFor(mix));
      }
    }
  }

  private void growRows(int round, Round found, boolean misled) {
    if (misled || (round >= ROUNDS_BEFORE_GROWTH && !found.settled)) {
      workingRows = (int) Math.min(MAX_ROWS, workingRows * (misled ? 2.5 : 1.6));
    }
  }

  /** Compares by an exact penalty function: the cost, plus each breach at twice its multiplier. */
  private static boolean isWorse(CanonicalProblem priced, Round found, ModelEvaluation before) {
    double[] was = before.figures();
    double[] now = found.evaluation.figures();
    double rise = priced.totalCost(now) - priced.totalCost(was);
    for (int c : priced.positions().filter(priced::applies).toArray()) {
      double moreBreach = priced.cost(c).breach(now[c]) - priced.cost(c).breach(was[c]);
      rise += 2 * Math.abs(found.solution.sideMultipliers()[c]) * moreBreach;
    }
    return !found.solution.conflict() && rise > 0;
  }

  private Round round(
      CanonicalProblem priced, ModelEvaluation here, ScaledProgram.Selection selection) {
    Scaling scaling = Scaling.around(priced, here.model(), here.exposures());
    Supplier<ScaledProgram> fresh =
        () -> new ScaledProgram(priced, here, scaling, region, multipliers, selection);
    ScaledProgram program = fresh.get();
    Ascent.Outcome outcome = ascend(program, program.ascent(expired), true);
    boolean conflict = false;
    if (outcome.breach() > ROUGH
        || (outcome.breach() > LEAST_BREACH && suffices(program, outcome))) {
      outcome = ascend(program, program.leastBreach(expired), false);
      conflict = outcome.value() > LEAST_BREACH;
      if (!conflict) {
        program = fresh.get();
        outcome = ascend(program, program.ascent(expired), false);
      }
    }
    ModelEvaluation found = here.at(problem, program.exposures(outcome));
    SubproblemSolution solution = program.solution(outcome, found, conflict);
    boolean usable = !conflict && outcome.error() <= ROUGH;
    multipliers = usable ? solution.multipliers().values() : new double[multipliers.length];
    // Units chosen for a mix of quite another size would have cost precision.
    boolean wellScaled =
        found.size() == 0
            || scaling.isCloseTo(Scaling.around(priced, here.model(), found.exposures()));
    boolean holds = program.multipliersHold();
    boolean settled = holds && program.agreesWith(found) && wellScaled;
    if (lines.isAll()) {
      return new Round(solution, found, holds, settled, new double[0], 0);
    }
    LinePrices prices = program.prices();
    double[] moveCosts = prices.moveCosts(found.exposures(), region);
    // A breach that no move of the lines could mend need not be made the least.
    boolean proven = conflict && prices.totalGain(found.exposures(), region) < outcome.value() / 2;
    int gaining = proven ? 0 : lines.countGaining(moveCosts, LineSelection.NO_GAIN);
    return new Round(solution, found, holds, settled, moveCosts, gaining);
  }

  /**
   * Runs the ascent roughly, and then to full precision only if the working sets look sufficient.
   */
  private Ascent.Outcome ascend(ScaledProgram program, Ascent ascent, boolean stopAtConflict) {
    Ascent.Outcome rough = ascent.run(program.firstPenalty(), ROUGH, stopAtConflict);
    if (rough.error() > ROUGH || rough.error() <= Ascent.PRECISE || !suffices(program, rough)) {
      return rough;
    }
    return ascent.run(rough.penalty(), Ascent.PRECISE, stopAtConflict);
  }

  private boolean suffices(ScaledProgram program, Ascent.Outcome outcome) {
    return program.multipliersHold()
        && (lines.isAll()
            || lines.countGaining(
                    program.prices().moveCosts(program.exposures(outcome), region),
                    LineSelection.NO_GAIN)
                == 0);
  }

  /**
   * Dinkelbach's iteration (1967) for the best ratio. It charges the capital at the return reached
   * so far, and minimises the costs with that charge, until the return stops improving.
   */
  private SubproblemSolution solvePerCapital(ModelEvaluation start) {
    ModelEvaluation here = start;
    double price = 0.99 * returnOn(here);
    for (int round = 1; ; round++) {
      Round found = solve(problem.withCapitalPriced(price), here);
      double reached = returnOn(found.evaluation);
      if (found.solution.conflict()) {
        return found.solution;
      }
      boolean earns = earnings(found.evaluation) > 0;
      boolean converged =
          reached > 0 ? Math.abs(reached - price) <= 2 * DISCOUNT * price : earns || price == 0;
      if (converged || round == MAX_ROUNDS || expired.getAsBoolean()) {
        return found.solution.perCapital(reached > 0 ? -reached : Double.NaN, price);
      }
      here = reached > 0 ? found.evaluation : here;
      price = reached * (1 - DISCOUNT);
    }
  }

  /** The expected result less the costs; 0 unless that is clearly above 0. */
  private double earnings(ModelEvaluation at) {
    double earnings = -problem.totalCost(at.figures());
    return earnings > 1e-11 * at.size() ? earnings : 0;
  }

  /** The return on capital; 0 unless both the earnings and the capital are clearly above 0. */
  private double returnOn(ModelEvaluation at) {
    double capital = at.figures()[problem.capital()];
    return capital > 1e-9 * at.size() ? earnings(at) / capital : 0;
  }
}
