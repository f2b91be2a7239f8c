package io.tailbound.solver;

import io.tailbound.ascent.Ascent;
import io.tailbound.ascent.BoundedCost;
import io.tailbound.ascent.Box;
import io.tailbound.ascent.DenseRows;
import io.tailbound.ascent.HingeTerm;
import io.tailbound.ascent.Hinges;
import io.tailbound.ascent.SmoothTerm;
import io.tailbound.ascent.UnitRows;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A goal as a scaled convex program over working sets. Its variables are the exposures, then a
 * threshold for each limit that applies.
 */
final class ScaledProgram {
  /** A threshold's fence only has to make the box finite. Heavy tails put it far out. */
  private static final double THRESHOLD_FENCE = 1e5;

  /** In scaled units, an exposure this close to a bound, to 0 or to the current one is on it. */
  private static final double SNAP = 1e-11;

  private final CanonicalProblem goal;
  private final Scaling scaling;
  private final double[] start;
  private final Box fence;
  private final Box box;
  private final Map<Integer, HingeTerm> terms = new TreeMap<>();
  private final Map<Integer, WorkingSet> sets = new TreeMap<>();
  private final @Nullable SmoothTerm smooth;
  private double width;

  /** The multipliers are those to start from, in the goal's own units. */
  ScaledProgram(
      CanonicalProblem goal,
      ModelEvaluation here,
      Scaling scaling,
      Box exposureFence,
      double[] multipliers,
      int budget,
      SplittableRandom random) {
    this.goal = goal;
    this.scaling = scaling;
    start = Arrays.copyOf(scale(here.exposures()), goal.lines() + here.tails().size());
    box = scale(goal.bounds(), Double.POSITIVE_INFINITY);
    fence = scale(exposureFence, THRESHOLD_FENCE);
    for (int rule = 0; rule < goal.rules().size(); rule++) {
      if (goal.applies(rule)) {
        Hinges hinges =
            switch (goal.rules().get(rule).kind()) {
              case LIMIT -> limit(rule, here, budget, random);
              case CONSTRAINT -> linear(rule, goal.rules().get(rule).coefficients());
              case TURNOVER -> turnover(rule);
              case RESULT -> linear(rule, here.survey().totals().mean());
            };
        double unit = scaling.figures()[rule];
        BoundedCost tariff = goal.tariff(rule).scaled(unit, scaling.objective());
        terms.put(
            rule, new HingeTerm(hinges, tariff, multipliers[rule] * unit / scaling.objective()));
      }
    }
    smooth = goal.utility() == null ? null : utility(here);
  }

  private double[] scale(double[] exposures) {
    double[] scaled = new double[exposures.length];
    Arrays.setAll(scaled, line -> exposures[line] / scaling.exposures()[line]);
    return scaled;
  }

  private Box scale(Box exposures, double thresholds) {
    double[] min = Arrays.copyOf(scale(exposures.min()), start.length);
    double[] max = Arrays.copyOf(scale(exposures.max()), start.length);
    Arrays.fill(min, goal.lines(), start.length, -thresholds);
    Arrays.fill(max, goal.lines(), start.length, thresholds);
    return new Box(min, max);
  }

  private Hinges limit(int rule, ModelEvaluation here, int budget, SplittableRandom random) {
    TailSpec spec = goal.tails().get(rule);
    ColumnStatistics totals = here.survey().totals();
    TailRows.Estimate found = Objects.requireNonNull(here.tails().get(rule));
    double unit = scaling.figures()[rule];
    int threshold = goal.lines() + sets.size();
    start[threshold] =
        (found.threshold() + totals.expectedResult(here.exposures(), spec.lines())) / unit;
    double size = totals.size(here.exposures(), spec.lines());
    WorkingSet set =
        new WorkingSet(
            here.model(rule), here.survey().tail(rule).norms(), found, size, budget, random);
    sets.put(rule, set);
    width = Math.max(width, set.width() / unit);
    double[] units =
        Arrays.stream(spec.lines()).mapToDouble(line -> scaling.exposures()[line] / unit).toArray();
    return set.hinges(spec, threshold, Kernels.gather(totals.mean(), spec.lines()), units);
  }

  private Hinges linear(int rule, double[] coefficients) {
    int[] lines = Arrays.stream(goal.allLines()).filter(line -> coefficients[line] != 0).toArray();
    double unit = scaling.figures()[rule];
    return Hinges.linear(
        lines,
        Arrays.stream(lines)
            .mapToDouble(line -> coefficients[line] * scaling.exposures()[line] / unit)
            .toArray());
  }

  /** |x| = 2 max(x, 0) - x. */
  private Hinges turnover(int rule) {
    double unit = scaling.figures()[rule];
    double[] units = scaling.exposures();
    return new Hinges(
        goal.allLines(),
        Kernels.sum(goal.current(), goal.lines()) / unit,
        Arrays.stream(units).map(each -> -each / unit).toArray(),
        new UnitRows(goal.lines()),
        Arrays.stream(scale(goal.current())).map(current -> -current).toArray(),
        Arrays.stream(units).map(each -> 2 * each / unit).toArray());
  }

  private SmoothTerm utility(ModelEvaluation here) {
    UtilityModel model = here.survey().utility();
    UtilityModel.Form form = model.form(here.relaxed());
    Sample rows = model.rows();
    int lines = goal.lines();
    double[] linear = new double[lines];
    double[][] columns = new double[lines][rows.size()];
    for (int line = 0; line < lines; line++) {
      double unit = scaling.exposures()[line];
      linear[line] = form.linear()[line] * unit / scaling.objective();
      for (int row = 0; row < rows.size(); row++) {
        columns[line][row] = rows.values()[row * lines + line] * unit;
      }
    }
    double constant = form.constant() / scaling.objective();
    Hinges parts =
        new Hinges(
            goal.allLines(),
            constant,
            linear,
            new DenseRows(columns),
            new double[0],
            form.weights());
    return new SmoothTerm(parts, model.soft().scaled(scaling.objective()));
  }

  /** So soft that most rows start on their smoothed kinks. With few there, steps are tiny. */
  double firstStiffness() {
    return width > 0 ? Math.max(0.01, Math.min(1e4, 0.3 / width)) : 3;
  }

  Ascent ascent(BooleanSupplier expired) {
    return new Ascent(List.copyOf(terms.values()), smooth, box, fence, start, expired);
  }

  /** Turns the program into that of the least total breach, for good. */
  Ascent leastBreach(BooleanSupplier expired) {
    terms.values().forEach(term -> term.reprice(term.tariff().sidesOnly(), 1, 0));
    return new Ascent(List.copyOf(terms.values()), null, box, fence, start, expired);
  }

  boolean provesForModel() {
    return proves(WorkingSet::provesForModel);
  }

  private boolean proves(BiPredicate<WorkingSet, HingeTerm> check) {
    return sets.entrySet().stream()
        .allMatch(
            set ->
                term(set.getKey()).multiplier() == 0
                    || check.test(set.getValue(), term(set.getKey())));
  }

  private HingeTerm term(int rule) {
    return Objects.requireNonNull(terms.get(rule));
  }

  /** Whether the rows outside the working sets leave the cost and the breach as they were found. */
  boolean agreesWith(ModelEvaluation reading, double tolerance) {
    for (int rule : sets.keySet()) {
      BoundedCost tariff = term(rule).tariff();
      double found = term(rule).value();
      double actual = reading.figures()[rule] / scaling.figures()[rule];
      double allowed = tolerance * Math.max(1, Math.abs(found));
      boolean costlier = tariff.cost(actual) > tariff.cost(found + allowed);
      if (costlier || tariff.breach(actual) > tariff.breach(found + allowed)) {
        return false;
      }
    }
    return true;
  }

  double[] exposures(Ascent.Outcome outcome) {
    double[] exposures = new double[goal.lines()];
    for (int line = 0; line < exposures.length; line++) {
      double unit = scaling.exposures()[line];
      double exposure = outcome.point()[line] * unit;
      double[] marks = {
        0, goal.current()[line], goal.bounds().min()[line], goal.bounds().max()[line]
      };
      for (double mark : marks) {
        exposure = Math.abs(exposure - mark) <= SNAP * unit ? mark : exposure;
      }
      exposures[line] = goal.bounds().clamp(line, exposure) + 0.0;
    }
    return exposures;
  }

  /** The exact flag says whether the smooth term, if it took part, lies below the true one. */
  SubproblemSolution plan(Ascent.Outcome outcome, boolean conflict, boolean exact) {
    double unit = conflict ? 1 : scaling.objective();
    double[] exposures = exposures(outcome);
    double[] multipliers = new double[goal.rules().size()];
    double[] sides = new double[multipliers.length];
    terms.forEach(
        (rule, term) -> {
          multipliers[rule] = term.multiplier() * unit / scaling.figures()[rule];
          sides[rule] = term.sideMultiplier() * unit / scaling.figures()[rule];
        });
    double[] slopes = new double[goal.lines()];
    boolean fenced = false;
    for (int line = 0; line < slopes.length; line++) {
      double at = outcome.point()[line];
      fenced |= at == fence.max()[line] && at < box.max()[line];
      fenced |= at == fence.min()[line] && at > box.min()[line];
      slopes[line] = outcome.slopes()[line] * unit / scaling.exposures()[line];
      HingeTerm turnover = terms.get(goal.turnoverRule());
      if (turnover != null
          && exposures[line] == goal.current()[line]
          && exposures[line] == goal.bounds().min()[line]) {
        // The line sits on a kink as well as a bound. It can only rise, which costs turnover in
        // full.
        slopes[line] += 2 * (1 - turnover.share(line)) * multipliers[goal.turnoverRule()];
      }
    }
    boolean proves = exact && proves(WorkingSet::provesForTable);
    double bound =
        proves ? (outcome.bound() + outcome.smoothValue()) * unit : Double.NEGATIVE_INFINITY;
    double value = (outcome.value() + outcome.smoothValue()) * unit;
    return new SubproblemSolution(
        exposures, value, bound, conflict, fenced, multipliers, sides, slopes, unit);
  }
}
