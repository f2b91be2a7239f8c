package io.tailbound.simplex;

import io.tailbound.linalg.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;

/**
 * Minimises costs . x within finite bounds, under rows that come and go. Every variable has two
 * bounds, so any basis is made dual feasible by moving variables to their cheaper one. Each solve
 * therefore starts from the last basis, whatever has changed. Costs and columns should be of order
 * 1.
 */
public final class DualSimplex {
  private static final double BOUND_TOLERANCE = 1e-11;
  private static final double LEAST_RATE = 1e-10;

  /** A reduced cost this small moves no variable to its other bound. */
  private static final double NO_COST = 1e-12;

  /** Costs are moved at random by about this much, so that ties cannot make the method cycle. */
  private static final double PERTURBATION = 1e-10;

  private static final int LEAST_PIVOTS_PER_INVERSE = 100;

  /** The two ways to compute a pivot may differ by this share before the inverse is rebuilt. */
  private static final double PIVOT_AGREEMENT = 1e-7;

  private final int columns;
  private final double[] costs;
  private final double[] perturbed;
  private final LongConsumer meter;
  private final List<Row> rows = new ArrayList<>();
  private final Basis basis;
  private final RatioTest ratioTest = new RatioTest();
  private double[] min;
  private double[] max;
  private double[] values;

  /** For a slack, this is its row's multiplier. */
  private double[] reducedCosts;

  private double[] rates;
  private double[] conflict = new double[0];
  private boolean stale = true;
  private boolean inverseStale;
  private int pivots;

  /** How a solve ended. */
  public enum Outcome {
    OPTIMAL,
    INFEASIBLE,
    /** Rounding kept it from ending. Its bound still holds. */
    STALLED
  }

  /** Every column starts fixed at 0. The meter hears how many multiplications are made. */
  public DualSimplex(double[] costs, LongConsumer meter) {
    this.costs = costs;
    this.meter = meter;
    columns = costs.length;
    SplittableRandom random = new SplittableRandom(columns);
    perturbed =
        Arrays.stream(costs).map(c -> c + PERTURBATION * random.nextDouble(0.5, 1)).toArray();
    basis = new Basis(columns, rows);
    min = new double[columns];
    max = new double[columns];
    values = new double[columns];
    reducedCosts = new double[columns];
    rates = new double[columns];
  }

  public void setBounds(int column, double least, double most) {
    stale |= least != min[column] || most != max[column];
    min[column] = least;
    max[column] = most;
  }

  public void setSides(Row row, double least, double most) {
    stale |= least != row.min || most != row.max;
    row.min = least;
    row.max = most;
  }

  public void setCoefficient(Row row, int column, double coefficient) {
    if (coefficient != row.coefficients[column]) {
      row.coefficients[column] = coefficient;
      stale = true;
      inverseStale |= basis.holds(column);
    }
  }

  public void add(Row row) {
    row.index = rows.size();
    rows.add(row);
    int slack = columns + row.index;
    if (slack == values.length) {
      int length = slack + rows.size();
      min = Arrays.copyOf(min, length);
      max = Arrays.copyOf(max, length);
      values = Arrays.copyOf(values, length);
      reducedCosts = Arrays.copyOf(reducedCosts, length);
      rates = new double[length];
    }
    basis.addSlack();
    min[slack] = row.min;
    max[slack] = row.max;
    values[slack] = Kernels.dot(row.coefficients, 0, values, columns);
    reducedCosts[slack] = 0;
    meter.accept(columns + (long) rows.size() * rows.size());
  }

  /** Removes a row, unless the basis rests on it. Returns whether it did. */
  public boolean remove(Row row) {
    int slack = columns + row.index;
    if (!basis.holds(slack)) {
      return false;
    }
    basis.removeSlack(row.index);
    Row last = rows.remove(rows.size() - 1);
    if (last != row) {
      for (double[] each : List.of(min, max, values, reducedCosts)) {
        each[slack] = each[columns + last.index];
      }
      last.index = row.index;
      rows.set(last.index, last);
    }
    row.index = -1;
    return true;
  }

  public double value(int column) {
    return Math.max(min[column], Math.min(max[column], values[column]));
  }

  /** The objective at the last solve's point. */
  public double objective() {
    return Kernels.dot(costs, 0, values, columns);
  }

  /** The rise in the objective per unit of the side that the row is on. */
  public double multiplier(Row row) {
    return reducedCosts[columns + row.index];
  }

  /** What the last solve has proven. */
  public DualBound bound() {
    meter.accept((long) columns * rows.size());
    if (conflict.length > 0) {
      return DualBound.of(new double[columns], rows, conflict, min, max).asConflict();
    }
    double[] multipliers = Arrays.copyOfRange(reducedCosts, columns, columns + rows.size());
    return DualBound.of(costs, rows, multipliers, min, max);
  }

  public Outcome solve() {
    conflict = new double[0];
    for (int step = 0; step < 1000 + 50 * rows.size(); step++) {
      if (inverseStale || pivots > Math.max(LEAST_PIVOTS_PER_INVERSE, rows.size())) {
        invert();
      }
      if (stale) {
        refresh();
      }
      int place = leaving();
      if (place < 0) {
        rows.forEach(row -> row.idle = basis.holds(columns + row.index) ? row.idle + 1 : 0);
        return Outcome.OPTIMAL;
      }
      if (!mend(place)) {
        if (pivots == 0 || bound().value() > 0) {
          return Outcome.INFEASIBLE;
        }
        conflict = new double[0];
        inverseStale = true;
      }
    }
    return Outcome.STALLED;
  }

  private void invert() {
    basis.rebuild();
    long tight = rows.stream().filter(row -> !basis.holds(columns + row.index)).count();
    meter.accept(2 * tight * rows.size() * rows.size());
    pivots = 0;
    inverseStale = false;
    stale = true;
  }

  /**
   * Computes the reduced costs, puts each variable on its cheaper bound, and solves for the rest.
   */
  private void refresh() {
    int size = rows.size();
    double[] multipliers = new double[size];
    for (int place = 0; place < size; place++) {
      if (basis.variable(place) < columns) {
        double cost = perturbed[basis.variable(place)];
        Kernels.addScaled(cost, basis.inverseRow(place), multipliers, size);
      }
    }
    System.arraycopy(perturbed, 0, reducedCosts, 0, columns);
    for (Row row : rows) {
      int slack = columns + row.index;
      reducedCosts[slack] = basis.holds(slack) ? 0 : multipliers[row.index];
      if (reducedCosts[slack] != 0) {
        Kernels.addScaled(-reducedCosts[slack], row.coefficients, reducedCosts, columns);
      }
      boundSlack(row, slack);
    }
    for (int variable = 0; variable < columns + size; variable++) {
      place(variable);
    }
    double[] rest = new double[size];
    Arrays.setAll(
        rest, i -> values[columns + i] - Kernels.dot(rows.get(i).coefficients, 0, values, columns));
    addToBasic(1, basis.solve(rest));
    meter.accept(2L * size * (columns + size) + 4L * columns);
    stale = false;
  }

  /**
   * A slack that wants a side which its row lacks gets one that no point within the bounds meets.
   */
  private void boundSlack(Row row, int slack) {
    min[slack] = row.min;
    max[slack] = row.max;
    double cost = reducedCosts[slack];
    boolean lacksSide =
        Math.abs(cost) > NO_COST
            ? Double.isInfinite(cost > 0 ? row.min : row.max)
            : Double.isInfinite(row.min) && Double.isInfinite(row.max);
    if (lacksSide && !basis.holds(slack)) {
      double reach = 1;
      for (int column = 0; column < columns; column++) {
        reach += Math.abs(row.coefficients[column]) * Math.max(-min[column], max[column]);
      }
      min[slack] = Double.isFinite(row.min) ? row.min : Math.min(row.max, 0) - reach;
      max[slack] = Double.isFinite(row.max) ? row.max : Math.max(row.min, 0) + reach;
    }
  }

  private void place(int variable) {
    if (basis.holds(variable)) {
      reducedCosts[variable] = 0;
      values[variable] = 0;
      return;
    }
    double cost = reducedCosts[variable];
    boolean nearerMax = max[variable] - values[variable] < values[variable] - min[variable];
    boolean atMax = Math.abs(cost) > NO_COST ? cost < 0 : nearerMax;
    values[variable] = atMax ? max[variable] : min[variable];
  }

  private void addToBasic(double factor, double[] changes) {
    for (int place = 0; place < changes.length; place++) {
      values[basis.variable(place)] += factor * changes[place];
    }
  }

  private double tolerance(int variable) {
    return variable < columns ? BOUND_TOLERANCE : rows.get(variable - columns).tolerance;
  }

  /** The place of the breach that is largest for its row of the inverse: dual steepest edge. */
  private int leaving() {
    int best = -1;
    double steepest = 0;
    for (int place = 0; place < rows.size(); place++) {
      int variable = basis.variable(place);
      double breach = Math.max(values[variable] - max[variable], min[variable] - values[variable]);
      if (breach > tolerance(variable)) {
        double[] inverse = basis.inverseRow(place);
        double steepness = breach * breach / Kernels.dot(inverse, 0, inverse, rows.size());
        if (best < 0 || steepness > steepest) {
          best = place;
          steepest = steepness;
        }
      }
    }
    return best;
  }

  /** Moves a basic variable onto the bound that it breaks. Returns false if nothing can. */
  private boolean mend(int place) {
    int leaving = basis.variable(place);
    double sign = values[leaving] > max[leaving] ? 1 : -1;
    double target = sign > 0 ? max[leaving] : min[leaving];
    findRates(place);
    int entering = entering(sign, sign * (values[leaving] - target), tolerance(leaving));
    if (entering < 0) {
      conflict = new double[rows.size()];
      Arrays.setAll(conflict, row -> -sign * rates[columns + row]);
      return false;
    }
    double[] column = basis.solveColumn(entering);
    double disagreement = Math.abs(column[place] - rates[entering]);
    if (pivots > 0 && disagreement > PIVOT_AGREEMENT * Math.abs(rates[entering])) {
      inverseStale = true;
      return true;
    }
    flip(ratioTest.flipped());
    double move = (values[leaving] - target) / column[place];
    addToBasic(-move, column);
    values[entering] += move;
    values[leaving] = target;
    double step = sign * Math.max(0, sign * reducedCosts[entering] / rates[entering]);
    Kernels.addScaled(-step, rates, reducedCosts, columns + rows.size());
    basis.pivot(place, entering, column);
    for (int each = 0; each < rows.size(); each++) {
      reducedCosts[basis.variable(each)] = 0;
    }
    reducedCosts[leaving] = -step;
    pivots++;
    meter.accept(3L * rows.size() * rows.size() + 10L * columns);
    return true;
  }

  /** How fast the basic variable in this place falls as each other variable rises. */
  private void findRates(int place) {
    double[] inverse = basis.inverseRow(place);
    Arrays.fill(rates, 0);
    for (Row row : rows) {
      int slack = columns + row.index;
      if (inverse[row.index] != 0 && (!basis.holds(slack) || slack == basis.variable(place))) {
        Kernels.addScaled(inverse[row.index], row.coefficients, rates, columns);
        rates[slack] = -inverse[row.index];
        meter.accept(columns);
      }
    }
  }

  private int entering(double sign, double breach, double tolerance) {
    int variables = columns + rows.size();
    ratioTest.clear(variables);
    for (int variable = 0; variable < variables; variable++) {
      double way = values[variable] == min[variable] ? 1 : -1;
      double rate = sign * way * rates[variable];
      if (rate > LEAST_RATE && min[variable] < max[variable] && !basis.holds(variable)) {
        ratioTest.offer(
            variable, rate, way * reducedCosts[variable], max[variable] - min[variable]);
      }
    }
    return ratioTest.choose(breach, tolerance);
  }

  private void flip(int[] variables) {
    if (variables.length == 0) {
      return;
    }
    double[] change = new double[rows.size()];
    for (int variable : variables) {
      double other = values[variable] == min[variable] ? max[variable] : min[variable];
      double move = other - values[variable];
      values[variable] = other;
      if (variable >= columns) {
        change[variable - columns] -= move;
      }
      for (int row = 0; variable < columns && row < change.length; row++) {
        change[row] += move * rows.get(row).coefficients[variable];
      }
    }
    addToBasic(-1, basis.solve(change));
    meter.accept(4L * variables.length * change.length);
  }
}
