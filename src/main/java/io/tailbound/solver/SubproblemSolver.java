package io.tailbound.solver;

import io.tailbound.ascent.Ascent;
import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Solves a goal on one survey's model. Each round solves a program over working sets drawn around
 * the last point, until the rows left out no longer matter.
 */
final class SubproblemSolver {
  /** A total breach below this, in scaled units, is rounding. */
  static final double LEAST_BREACH = 2e-10;

  /** Enough to tell whether the working sets will do. */
  private static final double ROUGH = 1e-6;

  /** The working sets must agree with the model this closely: a little above the snap. */
  private static final double AGREEMENT = 5e-11;

  private static final int MAX_ROUNDS = 40;
  private static final int ROUNDS_BEFORE_GROWTH = 4;
  private static final int LEAST_BUDGET = 1200;
  private static final int ROWS_PER_LINE = 6;
  private static final int MAX_CHEAP_ROWS = 24_000;
  private static final int MAX_BUDGET = 1 << 29;

  private final CanonicalProblem goal;
  private final LocalModel survey;
  private final boolean relaxed;
  private final Box fence;
  private final BooleanSupplier expired;
  private final SplittableRandom random;
  private double[] multipliers;
  private int budget;

  /**
   * One round's plan.
   *
   * @param exact whether its multipliers are also the model's
   * @param settled whether it solves the model
   */
  private record Round(
      SubproblemSolution plan, ModelEvaluation reading, boolean exact, boolean settled) {}

  /** The fence is a finite part of the bounds. The multipliers are a guess. */
  SubproblemSolver(
      CanonicalProblem goal,
      LocalModel survey,
      boolean relaxed,
      Box fence,
      double[] multipliers,
      long seed,
      BooleanSupplier expired) {
    this.goal = goal;
    this.survey = survey;
    this.relaxed = relaxed;
    this.fence = fence;
    this.multipliers = multipliers;
    this.expired = expired;
    random = new SplittableRandom(seed);
  }

  SubproblemSolution solve(double[] start) {
    budget = firstBudget(start);
    ModelEvaluation here = ModelEvaluation.of(goal, survey, relaxed, start);
    return goal.perCapital() ? solvePerCapital(here) : solve(goal, here).plan;
  }

  /**
   * A Newton step costs the cube of the free lines, whatever the rows. So where many are free, more
   * rows cost little, and save whole rounds.
   */
  private int firstBudget(double[] start) {
    long free =
        IntStream.range(0, start.length)
            .filter(line -> start[line] > fence.min()[line] && start[line] < fence.max()[line])
            .count();
    int cheap = (int) Math.min(MAX_CHEAP_ROWS, free * free / 8);
    return Math.max(Math.max(LEAST_BUDGET, ROWS_PER_LINE * goal.lines()), cheap);
  }

  private Round solve(CanonicalProblem priced, ModelEvaluation start) {
    ModelEvaluation here = start;
    for (int round = 1; ; round++) {
      Round found = round(priced, here);
      if (found.settled || round == MAX_ROUNDS || expired.getAsBoolean()) {
        return found;
      }
      boolean misled = !found.exact && isWorse(priced, found, here);
      here = misled ? here : found.reading;
      if (misled || round >= ROUNDS_BEFORE_GROWTH) {
        budget = (int) Math.min(MAX_BUDGET, budget * (misled ? 2.5 : 1.6));
      }
    }
  }

  /** Judged on the whole model, with a breach charged at twice its price. */
  private static boolean isWorse(CanonicalProblem priced, Round found, ModelEvaluation before) {
    if (found.plan.conflict() || priced.utility() != null) {
      return false;
    }
    double[] was = before.figures();
    double[] now = found.reading.figures();
    double rise = ExactEvaluation.cost(priced, now) - ExactEvaluation.cost(priced, was);
    for (int rule = 0; rule < now.length; rule++) {
      if (priced.applies(rule)) {
        BoundedCost tariff = priced.tariff(rule);
        rise +=
            2
                * Math.abs(found.plan.sideMultipliers()[rule])
                * (tariff.breach(now[rule]) - tariff.breach(was[rule]));
      }
    }
    return rise > 0;
  }

  private Round round(CanonicalProblem priced, ModelEvaluation here) {
    Scaling scaling = Scaling.around(priced, survey, here.exposures());
    Supplier<ScaledProgram> fresh =
        () -> new ScaledProgram(priced, here, scaling, fence, multipliers, budget, random);
    ScaledProgram program = fresh.get();
    Ascent.Outcome outcome = climb(program, program.ascent(expired), true);
    boolean conflict = false;
    if (outcome.breach() > Math.max(LEAST_BREACH, program.provesForModel() ? 0 : ROUGH)) {
      outcome = climb(program, program.leastBreach(expired), false);
      conflict = outcome.value() > LEAST_BREACH;
      if (!conflict) {
        program = fresh.get();
        outcome = climb(program, program.ascent(expired), false);
      }
    }
    boolean exact =
        conflict || priced.utility() == null || relaxed || survey.utility().rows().isWhole();
    SubproblemSolution plan = program.plan(outcome, conflict, exact);
    multipliers =
        conflict || outcome.error() > ROUGH ? new double[multipliers.length] : plan.multipliers();
    ModelEvaluation reading = ModelEvaluation.of(goal, survey, relaxed, plan.exposures());
    boolean settled =
        program.provesForModel()
            && program.agreesWith(reading, AGREEMENT)
            && (isEmpty(reading)
                || scaling.isCloseTo(Scaling.around(priced, survey, plan.exposures())));
    return new Round(plan, reading, program.provesForModel(), settled);
  }

  private boolean isEmpty(ModelEvaluation reading) {
    return survey.totals().size(reading.exposures(), goal.allLines()) == 0;
  }

  /** Spends on precision only where the working sets look sufficient. */
  private static Ascent.Outcome climb(ScaledProgram program, Ascent ascent, boolean wary) {
    Ascent.Outcome rough = ascent.run(program.firstStiffness(), ROUGH, wary);
    if (rough.error() > ROUGH || rough.error() <= Ascent.PRECISE || !program.provesForModel()) {
      return rough;
    }
    return ascent.run(rough.stiffness(), Ascent.PRECISE, wary);
  }

  /**
   * Dinkelbach's iteration: charges the capital the return reached so far, until that cannot be
   * beaten. The charge stays just below that return, so the largest of equally good books wins and
   * the empty book loses.
   */
  private SubproblemSolution solvePerCapital(ModelEvaluation start) {
    double discount = 1e-9;
    ModelEvaluation here = start;
    double price = 0.99 * returnOn(here);
    for (int round = 1; ; round++) {
      BoundedCost charged = goal.tariff(goal.capital()).withPrice(price);
      Round found = solve(goal.with(goal.capital(), charged), here);
      double reached = returnOn(found.reading);
      boolean earns =
          -ExactEvaluation.cost(goal, found.reading.figures()) > LEAST_BREACH * found.plan.unit();
      boolean last = round == MAX_ROUNDS || expired.getAsBoolean();
      if (found.plan.conflict()) {
        return found.plan;
      }
      if (reached == 0 && (earns || price == 0 || last)) {
        return found.plan.withoutRatio(price == 0 && !earns);
      }
      boolean converged = Math.abs(reached - price) <= 2 * discount * price;
      if (reached > 0 && (last || converged)) {
        return found.plan.perCapital(price, found.reading.figures()[goal.capital()], converged);
      }
      here = reached > 0 ? found.reading : here;
      price = reached * (1 - discount);
    }
  }

  /** The return on capital; 0 unless both the earnings and the capital are clearly above 0. */
  private double returnOn(ModelEvaluation reading) {
    double earnings = -ExactEvaluation.cost(goal, reading.figures());
    double capital = reading.figures()[goal.capital()];
    double least = 1e-9 * survey.totals().size(reading.exposures(), goal.allLines());
    return earnings > least * 1e-3 && capital > least ? earnings / capital : 0;
  }
}
