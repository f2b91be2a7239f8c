package io.tailbound.scan;

import io.tailbound.linalg.Kernels;
import io.tailbound.table.Events;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some scenarios, each with a positive weight. How their values are stored is known only to this
 * package, so that other code does not depend on the rows being dense.
 */
public final class Sample {
  private final RowMatrix matrix;
  private final double[] weights;
  private final double[] importanceWeights;
  private final boolean[] above;
  private final double cutoff;
  private final int @Nullable [] scenarios;

  /** Nothing is copied. */
  Sample(
      RowMatrix matrix,
      double[] weights,
      double[] importanceWeights,
      boolean[] above,
      double cutoff) {
    this(matrix, weights, importanceWeights, above, cutoff, null);
  }

  private Sample(
      RowMatrix matrix,
      double[] weights,
      double[] importanceWeights,
      boolean[] above,
      double cutoff,
      int @Nullable [] scenarios) {
    this.scenarios = scenarios;
    this.matrix = matrix;
    this.weights = weights;
    this.importanceWeights = importanceWeights;
    this.above = above;
    this.cutoff = cutoff;
  }

  /** Weights of zero for so many rows, which the caller sets as it adds those to the matrix. */
  static Sample blank(RowMatrix empty, int size, double cutoff) {
    return new Sample(empty, new double[size], new double[size], new boolean[size], cutoff);
  }

  /** A table of one scenario in which nothing happens. */
  public static Sample zeros(int width) {
    RowMatrix matrix = new DenseRowMatrix(width, 1);
    matrix.add(new Cells(new int[0], new double[0]));
    return blank(matrix, 1, 0).asTable(new double[] {1});
  }

  /** Takes the rows as events, each of the scenario with this number. The numbers never fall. */
  Sample asEventsOf(int[] numbers) {
    return new Sample(matrix, weights, importanceWeights, above, cutoff, numbers);
  }

  /**
   * Whether the rows are events. Each has its scenario's weight, and a scenario's loss is the
   * largest of its rows' and 0. A scenario with no event has no row.
   */
  public boolean isOfEvents() {
    return scenarios != null;
  }

  /** The number of a row's scenario. The rows of one scenario are neighbours. */
  public int scenario(int row) {
    return scenarios == null ? row : scenarios[row];
  }

  /** For each row, the row of its scenario that has the largest loss: the first of equals. */
  public int[] largest(double[] losses) {
    int[] largest = new int[size()];
    for (int first = 0, end = 0; first < largest.length; first = end) {
      int best = first;
      for (; end < largest.length && scenario(end) == scenario(first); end++) {
        best = losses[end] > losses[best] ? end : best;
      }
      Arrays.fill(largest, first, end, best);
    }
    return largest;
  }

  /** Whether it knows the events of each of its scenarios. */
  public boolean hasEvents() {
    return matrix.events() != null;
  }

  /** Each scenario's loss under a limit, before any mean is taken off. It must have all lines. */
  public double[] losses(TailSpec spec, double[] exposures) {
    double[] own = spec.only(exposures);
    if (!spec.usesEvents()) {
      return Arrays.stream(results(own)).map(result -> -result).toArray();
    }
    Events events = matrix.events();
    EventLosses scenario = new EventLosses(spec, own);
    return IntStream.range(0, size())
        .mapToDouble(row -> events == null ? 0 : scenario.read(events, row))
        .toArray();
  }

  /** The rows as a limit counts them, in the columns of its lines. It must have all lines. */
  public Sample under(TailSpec spec) {
    return spec.usesEvents() ? EventSample.ofTable(spec, this) : select(spec.lines());
  }

  public int width() {
    return matrix.width();
  }

  /** Whether it holds only the cells with something in them. */
  public boolean isSparse() {
    return matrix.isSparse();
  }

  /** The share of its values that it holds. */
  public double fill() {
    return matrix.stored() / Math.max(1, (double) size() * width());
  }

  public int size() {
    return weights.length;
  }

  /** Each row's own weight in the table. */
  public double[] weights() {
    return weights;
  }

  /** Each row's weight over its chance of being kept, so that sums over the sample are unbiased. */
  public double[] importanceWeights() {
    return importanceWeights;
  }

  /** Whether each row's loss was above the threshold at the scan's anchor. */
  public boolean[] above() {
    return above;
  }

  /** Every row whose squared distance from the threshold is below this was kept. */
  double cutoff() {
    return cutoff;
  }

  /** Whether every scenario of positive weight was kept. */
  public boolean isWhole() {
    return cutoff == Double.POSITIVE_INFINITY;
  }

  RowMatrix matrix() {
    return matrix;
  }

  public double value(int row, int column) {
    return matrix.value(row, column);
  }

  /** Each row's result under exposures that match its columns. */
  public double[] results(double[] exposures) {
    return results(IntStream.range(0, size()).toArray(), exposures);
  }

  /** The same for only these rows. */
  public double[] results(int[] rows, double[] exposures) {
    return matrix.times(rows, exposures);
  }

  /** Adds each row times its factor to the target. */
  public void addRows(double[] factors, double[] target) {
    matrix.addRows(factors, target);
  }

  /**
   * Some rows and columns, column by column, with each value turned into (value - centre) * scale.
   * There is a centre and a scale for each of those columns.
   */
  public double[][] columns(int[] rows, int[] columns, double[] centres, double[] scales) {
    double[][] part = matrix.part(rows, columns);
    for (int k = 0; k < part.length; k++) {
      Kernels.scores(part[k], centres[k], scales[k]);
    }
    return part;
  }

  /** A copy of some of the rows. Its cutoff is 0, since any row may be missing. */
  public Sample subset(int[] rows) {
    long stored = Arrays.stream(rows).mapToLong(matrix::stored).sum();
    Sample part =
        blank(RowMatrix.forRowsOf(List.of(matrix), width(), rows.length, stored), rows.length, 0);
    for (int k = 0; k < rows.length; k++) {
      part.matrix.add(matrix, rows[k]);
      part.weights[k] = weights[rows[k]];
      part.importanceWeights[k] = importanceWeights[rows[k]];
      part.above[k] = above[rows[k]];
    }
    return scenarios == null ? part : part.asEventsOf(Kernels.gather(scenarios, rows));
  }

  /** The same rows with only these columns, which ascend. */
  Sample select(int[] columns) {
    return columns.length == width()
        ? this
        : new Sample(matrix.select(columns), weights, importanceWeights, above, cutoff);
  }

  /** A whole table of the rows that have some weight among these. */
  public Sample resampled(double[] newWeights) {
    int[] kept = Kernels.where(size(), row -> newWeights[row] > 0);
    return subset(kept).asTable(Kernels.gather(newWeights, kept));
  }

  /** Takes the rows as a whole table with these weights. */
  Sample asTable(double[] tableWeights) {
    return reweighted(tableWeights, Double.POSITIVE_INFINITY);
  }

  /** The same rows with other weights, and none of them marked as above a threshold. */
  Sample reweighted(double[] newWeights, double newCutoff) {
    return new Sample(matrix, newWeights, newWeights, new boolean[size()], newCutoff);
  }
}
