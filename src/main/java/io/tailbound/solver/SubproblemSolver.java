package io.tailbound.solver;

import io.tailbound.ascent.Ascent;
import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Solves a problem on one local model, within a trust region. Each round runs the ascent over
 * working sets of rows drawn around the last mix, until the rows left out no longer matter.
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

  /** A working set starts with at least this many rows, and with several for each line. */
  private static final int LEAST_ROWS = 1200;

  private static final int ROWS_PER_LINE = 6;
  private static final int MAX_CHEAP_ROWS = 24_000;
  private static final int MAX_ROWS = 1 << 29;

  /** Dinkelbach's price stays this share below the return, so that the largest best book wins. */
  private static final double DISCOUNT = 1e-9;

  private final CanonicalProblem problem;
  private final Box region;
  private final BooleanSupplier expired;
  private final SplittableRandom random;
  private double[] multipliers;
  private int workingRows;

  /**
   * One round's solution.
   *
   * @param holds whether its multipliers are also the model's
   * @param settled whether it solves the model
   */
  private record Round(
      SubproblemSolution solution, ModelEvaluation evaluation, boolean holds, boolean settled) {}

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
  }

  SubproblemSolution solve(ModelEvaluation start) {
    workingRows = firstWorkingRows(start.exposures());
    return problem.perCapital() ? solvePerCapital(start) : solve(problem, start).solution;
  }

  /**
   * A Newton step costs the cube of the free lines, whatever the rows. So where many are free, more
   * rows cost little, and save whole rounds.
   */
  private int firstWorkingRows(double[] start) {
    long free =
        IntStream.range(0, start.length)
            .filter(line -> start[line] > region.min()[line] && start[line] < region.max()[line])
            .count();
    int cheap = (int) Math.min(MAX_CHEAP_ROWS, free * free / 8);
    return Math.max(Math.max(LEAST_ROWS, ROWS_PER_LINE * problem.lines()), cheap);
  }

  private Round solve(CanonicalProblem priced, ModelEvaluation start) {
    ModelEvaluation here = start;
    for (int round = 1; ; round++) {
      Round found = round(priced, here);
      if (found.settled || round == MAX_ROUNDS || expired.getAsBoolean()) {
        return found;
      }
      boolean misled = !found.holds && isWorse(priced, found, here);
      here = misled ? here : found.evaluation;
      if (misled || round >= ROUNDS_BEFORE_GROWTH) {
        workingRows = (int) Math.min(MAX_ROWS, workingRows * (misled ? 2.5 : 1.6));
      }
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

  private Round round(CanonicalProblem priced, ModelEvaluation here) {
    Scaling scaling = Scaling.around(priced, here.model(), here.exposures());
    Supplier<ScaledProgram> fresh =
        () -> new ScaledProgram(priced, here, scaling, region, multipliers, workingRows, random);
    ScaledProgram program = fresh.get();
    Ascent.Outcome outcome = ascend(program, program.ascent(expired), true);
    boolean conflict = false;
    if (outcome.breach() > (program.multipliersHold() ? LEAST_BREACH : ROUGH)) {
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
    return new Round(solution, found, holds, holds && program.agreesWith(found) && wellScaled);
  }

  /**
   * Runs the ascent roughly, and then to full precision only if the working sets look sufficient.
   */
  private static Ascent.Outcome ascend(
      ScaledProgram program, Ascent ascent, boolean stopAtConflict) {
    Ascent.Outcome rough = ascent.run(program.firstPenalty(), ROUGH, stopAtConflict);
    if (rough.error() > ROUGH || rough.error() <= Ascent.PRECISE || !program.multipliersHold()) {
      return rough;
    }
    return ascent.run(rough.penalty(), Ascent.PRECISE, stopAtConflict);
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
