package io.tailbound.solver;

import io.tailbound.ascent.BoundedCost;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.certificate.MixClaim;
import io.tailbound.certificate.Tolerances;
import io.tailbound.problem.Utility;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The exact figures of one mix on the whole table. Only these reach a user. */
public final class ExactEvaluation {
  /** A figure sits on a value within ten times the tolerance of a side there. */
  private static final double ON_A_SIDE = 10;

  /** The solver places a figure to about this share of its terms, which may be less precise. */
  private static final double PLACING = 2e-10;

  /** A capital below this share of the book's size is rounding. */
  private static final double LEAST_CAPITAL = 1e-9;

  private final CanonicalProblem problem;
  private final LocalModel model;
  private final double[] exposures;
  private final Map<Integer, ExactFigure> parts;
  private final double[] figures;
  private final Tolerances tolerances;

  private ExactEvaluation(
      CanonicalProblem problem,
      LocalModel model,
      double[] exposures,
      Map<Integer, ExactFigure> parts) {
    this.problem = problem;
    this.model = model;
    this.exposures = exposures;
    this.parts = parts;
    figures = column(ExactFigure::value);
    tolerances = new Tolerances(problem, model.statistics());
  }

  /** Null if the model cannot give every figure exactly. */
  public static @Nullable ExactEvaluation of(
      CanonicalProblem problem, LocalModel model, double[] exposures) {
    Map<Integer, ExactFigure> parts = new TreeMap<>();
    // The utility comes last, and is the likeliest to be unknown, so the work starts from the end.
    for (int criterion = problem.criteria().size() - 1; criterion >= 0; criterion--) {
      if (problem.tracks(criterion)) {
        ExactFigure part = model.of(problem.figure(criterion)).exact(exposures);
        if (part == null) {
          return null;
        }
        parts.put(criterion, part);
      }
    }
    return new ExactEvaluation(problem, model, exposures, parts);
  }

  private double[] column(ToDoubleFunction<ExactFigure> component) {
    return problem
        .positions()
        .mapToDouble(c -> problem.tracks(c) ? component.applyAsDouble(part(c)) : Double.NaN)
        .toArray();
  }

  public CanonicalProblem problem() {
    return problem;
  }

  public LocalModel model() {
    return model;
  }

  /** Safe to call on any result. It is 0 everywhere if this variant of the problem has none. */
  public Utility utility() {
    return problem.utilityLoss().isPresent() ? model.utility().utility() : problem.utility();
  }

  public double[] exposures() {
    return exposures;
  }

  /** One for each criterion; NaN for one that the problem does not track. */
  public double[] figures() {
    return figures;
  }

  /** Each limit's VaR before any mean is taken off; NaN for a limit that is not tracked. */
  public double[] thresholds() {
    return column(ExactFigure::valueAtRisk);
  }

  public ExactFigure part(int criterion) {
    return Objects.requireNonNull(parts.get(criterion));
  }

  /** The same mix under a variant of its problem; null if that tracks more than the model has. */
  public @Nullable ExactEvaluation under(CanonicalProblem variant) {
    boolean known = variant.positions().filter(variant::tracks).allMatch(parts::containsKey);
    return known ? new ExactEvaluation(variant, model, exposures, parts) : null;
  }

  public MixClaim claim() {
    return new MixClaim(exposures, figures, thresholds());
  }

  /** What taking off the mean loss adds to a limit's VaR and CVaR. */
  public double meanTakenOff(int tail) {
    return problem.cvar(tail).meanTakenOff(exposures, model.sums().tail(tail));
  }

  /** A limit's VaR, less the mean loss if the limit takes that off. */
  public double valueAtRisk(int tail) {
    return part(tail).valueAtRisk() + meanTakenOff(tail) + 0.0;
  }

  /** How far a limit's figure may lie beyond this max. */
  public double tolerance(int tail, double max) {
    return tolerances.side(tail, max, exposures);
  }

  public boolean isEmptyBook() {
    return Arrays.stream(exposures).allMatch(exposure -> exposure == 0);
  }

  public double capital() {
    return figures[problem.capital()];
  }

  /** Whether the capital is above 0 by more than rounding. */
  public boolean needsCapital() {
    int[] lines = problem.tails().get(problem.capital()).lines();
    return capital() > LEAST_CAPITAL * model.statistics().size(exposures, lines);
  }

  /** The objective; NaN for a return on no capital. */
  public double value() {
    double cost = problem.totalCost(figures);
    if (problem.perCapital()) {
      return needsCapital() ? cost / capital() : Double.NaN;
    }
    return cost;
  }

  private double nearestSide(int criterion) {
    BoundedCost cost = problem.cost(criterion);
    return figures[criterion] > cost.max() ? cost.max() : cost.min();
  }

  /** How far a figure lies outside its sides, relative to them. */
  private double breach(int criterion) {
    double breach = problem.cost(criterion).breach(figures[criterion]);
    return breach > 0 ? breach / tolerances.scale(criterion, nearestSide(criterion), exposures) : 0;
  }

  double worstBreach() {
    return problem.positions().mapToDouble(this::breach).max().orElse(0);
  }

  /** Whether a figure lies outside its sides by more than their tolerance. */
  public boolean breaches(int criterion) {
    double breach = problem.cost(criterion).breach(figures[criterion]);
    return breach > 0 && breach > tolerances.side(criterion, nearestSide(criterion), exposures);
  }

  /** Whether a figure sits on a value, such as a side or the start of a tier. It proves nothing. */
  public boolean sitsOn(int criterion, double value) {
    double terms = problem.figure(criterion).terms(exposures, model.statistics());
    return Double.isFinite(value)
        && !breaches(criterion)
        && Math.abs(figures[criterion] - value)
            <= Math.max(ON_A_SIDE * tolerances.side(criterion, value, exposures), PLACING * terms);
  }

  public boolean binds(int criterion) {
    BoundedCost cost = problem.cost(criterion);
    return sitsOn(criterion, cost.max()) || sitsOn(criterion, cost.min());
  }

  public boolean breachesBound(int line) {
    return problem.bounds().clamp(line, exposures[line]) != exposures[line];
  }
}
