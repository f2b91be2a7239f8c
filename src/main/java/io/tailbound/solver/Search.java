package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.SolverSettings;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.ColumnStatistics;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Looks for a goal's best mix. It keeps the best one measured, and the best bound proven. */
public final class Search extends ScanClient {
  /** The gap of an objective near 0 is taken relative to this share of its terms' size. */
  private static final double LEAST_OBJECTIVE = 1e-3;

  /** A small sample can promise gains without end, so one step may go only so many units. */
  private static final double FIRST_FENCE = 10;

  private static final double WIDEST_FENCE = 1e6;
  private static final int FENCED_STEPS_BEFORE_RAY = 2;

  /** Where a search stands. */
  public enum State {
    RUNNING,
    /** The goal may be unbounded, as when the search keeps meeting its fence. */
    ESCAPING,
    OPTIMAL,
    INFEASIBLE,
    UNBOUNDED,
    /** No allowed mix earns more than its costs, so there is no return to maximise. */
    NO_RETURN,
    /** An allowed mix earns on no capital, so its return is infinite. */
    NO_CAPITAL,
    /** The utility's loss is too large for a double at every allowed mix. */
    OVERFLOW,
    STOPPED
  }

  private final SolverSettings settings;
  private final BooleanSupplier expired;
  private State state = State.RUNNING;
  private @Nullable LocalModel survey;
  private @Nullable SubproblemSolution plan;
  private @Nullable SubproblemSolution proof;
  private @Nullable ExactEvaluation best;
  private double @Nullable [] direction;
  private double breach = Double.NaN;
  private double fence = FIRST_FENCE;
  private double lastStep = Double.POSITIVE_INFINITY;
  private int fencedSteps;
  private int steps;
  private boolean bounded;

  Search(CanonicalProblem goal, SolverSettings settings, BooleanSupplier expired) {
    super(goal);
    this.settings = settings;
    this.expired = expired;
  }

  public State state() {
    return state;
  }

  /** The best feasible mix measured. */
  public @Nullable ExactEvaluation best() {
    return best;
  }

  /** The plan with the best bound; or, for an infeasible goal, the one that proves it so. */
  public @Nullable SubproblemSolution proof() {
    return proof;
  }

  /** For an unbounded goal, a direction in which the mix gains for ever. */
  public double[] direction() {
    return Objects.requireNonNull(direction);
  }

  /** The last survey of the whole table. */
  public LocalModel survey() {
    return Objects.requireNonNull(survey);
  }

  /** Never above the best value; NaN while none is proven. */
  public double lowerBound() {
    if (proof == null || proof.conflict()) {
      return Double.NaN;
    }
    return best == null ? proof.bound() : Math.min(proof.bound(), best.value());
  }

  /** Relative; NaN until there is both a feasible mix and a bound. */
  public double gap() {
    if (best == null || proof == null) {
      return Double.NaN;
    }
    double shortfall = best.value() - lowerBound();
    return shortfall == 0 ? 0 : shortfall / size(best, proof);
  }

  private static double size(ExactEvaluation measure, SubproblemSolution plan) {
    return Math.max(Math.abs(measure.value()), LEAST_OBJECTIVE * plan.unit());
  }

  /** The objective of the best mix, which the gap is taken from; or else of the latest plan. */
  double value() {
    if (best != null) {
      return best.value();
    }
    return plan == null || plan.conflict() ? Double.NaN : plan.value();
  }

  double breach() {
    return best == null ? breach : best.worstBreach();
  }

  @Override
  boolean wantsScan() {
    return state == State.RUNNING;
  }

  @Override
  void rehearse(LocalModel part) {
    LocalModel guide = part.bestGuide(goal());
    plan = solve(guide, false);
    aimAt(guide.anchorAt(goal(), plan.exposures()));
  }

  @Override
  void advance(LocalModel whole) {
    survey = whole;
    steps++;
    Anchor anchor = whole.anchor();
    boolean confirming = proof != null;
    if (confirming && offerAnchor()) {
      return;
    }
    LocalModel guide = whole.bestGuide(goal());
    SubproblemSolution next = solve(guide, false);
    plan = next;
    boolean ended =
        (guide == whole && (take(next) || offer(next.exposures())))
            || (!confirming && offerAnchor())
            || (looksDone(next) && take(solve(whole, true)));
    if (ended) {
      return;
    }
    if (anchor != null) {
      adaptBudget(whole.totals(), anchor.exposures(), next.exposures());
    }
    fencedSteps = next.fenced() ? fencedSteps + 1 : 0;
    fence = next.fenced() ? Math.min(fence * FIRST_FENCE, WIDEST_FENCE) : FIRST_FENCE;
    if (fencedSteps >= FENCED_STEPS_BEFORE_RAY && !bounded && !next.conflict()) {
      state = State.ESCAPING;
    }
    aimAt(guide.anchorAt(goal(), next.exposures()));
  }

  /** The latest plan. */
  SubproblemSolution plan() {
    return Objects.requireNonNull(plan);
  }

  /** Takes its first step on the last survey of a search for a similar goal. */
  void continueFrom(Search earlier) {
    plan = earlier.plan().withoutMultipliers();
    anchors().addAll(earlier.anchors());
    grow(earlier.growth());
    advance(earlier.survey());
  }

  private SubproblemSolution solve(LocalModel on, boolean relaxed) {
    CanonicalProblem goal = goal();
    double[] start = plan == null ? FirstGuess.of(goal, on) : plan.exposures().clone();
    Arrays.setAll(start, line -> goal.bounds().clamp(line, start[line]));
    double[] units = Scaling.around(goal, on, start).exposures();
    double[] min = new double[start.length];
    double[] max = new double[start.length];
    Arrays.setAll(min, line -> Math.max(goal.bounds().min()[line], -fence * units[line]));
    Arrays.setAll(max, line -> Math.min(goal.bounds().max()[line], fence * units[line]));
    double[] multipliers = new double[goal.rules().size()];
    if (plan != null && !plan.conflict() && !goal.perCapital()) {
      multipliers = plan.multipliers();
    }
    return new SubproblemSolver(
            goal, on, relaxed, new Box(min, max), multipliers, settings.seed() + steps, expired)
        .solve(start);
  }

  /** Whether the estimate sees no gain on the best mix, yet could not prove that. */
  private boolean looksDone(SubproblemSolution estimate) {
    return best != null
        && survey().anchor() != null
        && estimate.bound() == Double.NEGATIVE_INFINITY
        && best.value() - estimate.value() <= settings.tolerance() * size(best, estimate);
  }

  /** Keeps what a plan proves. Returns whether that ends the search. */
  private boolean take(SubproblemSolution found) {
    if (found.conflict()) {
      if (best == null && found.bound() > SubproblemSolver.LEAST_BREACH / 2) {
        proof = found;
        state = State.INFEASIBLE;
      }
    } else if (Double.isNaN(found.value())) {
      state =
          found.bound() >= -SubproblemSolver.LEAST_BREACH * found.unit() ? State.NO_RETURN : state;
    } else if (overflows(found)) {
      state = State.OVERFLOW;
    } else if (Double.isFinite(found.bound()) && (proof == null || found.bound() > proof.bound())) {
      proof = found;
    }
    return ended();
  }

  private boolean overflows(SubproblemSolution found) {
    return goal().utility() != null
        && survey().utility().meanSteepness(found.exposures()) > SoftUtility.STEEPEST * 1e-12;
  }

  /**
   * Keeps a mix if it can be measured, is feasible and is no worse. Returns whether that ends the
   * search.
   */
  private boolean offer(double[] exposures) {
    ExactEvaluation measure = ExactEvaluation.of(goal(), survey(), exposures);
    if (measure != null) {
      breach = measure.worstBreach();
      keep(measure);
    }
    return ended();
  }

  private boolean offerAnchor() {
    Anchor anchor = survey().anchor();
    return anchor != null && offer(anchor.exposures());
  }

  private void keep(ExactEvaluation measure) {
    if (!measure.isFeasible()) {
      return;
    }
    double value = measure.value();
    if (Double.isFinite(value)) {
      best = best == null || value <= best.value() + 1e-11 * Math.abs(value) ? measure : best;
    } else if (goal().perCapital() && ExactEvaluation.cost(goal(), measure.figures()) < 0) {
      state = State.NO_CAPITAL;
    }
  }

  private boolean ended() {
    boolean solved = best != null && (goal().isFeasibility() || gap() <= settings.tolerance());
    if (state == State.RUNNING && solved) {
      // A utility can flatten out, and so look optimal, on its way to no optimum.
      boolean suspect =
          !bounded
              && goal().utility() != null
              && RecessionProblem.seemsRiskless(goal(), survey().overview());
      state = suspect ? State.ESCAPING : State.OPTIMAL;
    }
    return state != State.RUNNING;
  }

  /** A sample that does not halve the step is too small. */
  private void adaptBudget(ColumnStatistics totals, double[] from, double[] to) {
    double[] change = to.clone();
    Kernels.addScaled(-1, from, change, change.length);
    double step = totals.size(change, goal().allLines());
    if (step > lastStep / 2 || steps >= 4) {
      grow(2);
    }
    lastStep = step;
  }

  /** Takes the answers to the questions that an escape raised. */
  void settleEscape(Search ray, Search allowed) {
    ExactEvaluation gaining = ray.best();
    if (allowed.state == State.INFEASIBLE) {
      proof = allowed.proof;
      state = State.INFEASIBLE;
    } else if (gaining != null && RecessionProblem.gains(gaining) && allowed.best != null) {
      direction = gaining.exposures();
      state = State.UNBOUNDED;
    } else {
      bounded = true;
      state = State.RUNNING;
      ended();
    }
  }

  @Override
  void stop() {
    Anchor anchor = survey == null ? null : survey.anchor();
    if (anchor != null) {
      offerScaled(anchor.exposures());
      if (!expired.getAsBoolean()) {
        take(solve(survey(), true));
      }
    }
    state = state == State.RUNNING || state == State.ESCAPING ? State.STOPPED : state;
  }

  /**
   * Every CVaR scales with the mix, so a mix that is over its limits can often be shrunk to fit.
   */
  private void offerScaled(double[] exposures) {
    ExactEvaluation measure = ExactEvaluation.of(goal(), survey(), exposures);
    if (measure == null) {
      return;
    }
    double factor = 1;
    for (int tail = 0; tail < goal().tails().size(); tail++) {
      if (measure.breaches(tail)) {
        factor = Math.min(factor, goal().tariff(tail).max() / measure.figures()[tail]);
      }
    }
    double[] scaled = new double[exposures.length];
    for (int line = 0; line < scaled.length; line++) {
      scaled[line] = goal().bounds().clamp(line, exposures[line] * Math.max(factor, 0));
    }
    offer(scaled);
  }

  /** Falls back on a mix measured for the same goal, such as the book in force. */
  public void fallBackOn(ExactEvaluation measure) {
    if (state == State.STOPPED && measure.isFeasible() && Double.isFinite(measure.value())) {
      keep(measure);
    }
  }
}
