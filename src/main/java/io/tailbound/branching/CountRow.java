package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.Count;
import java.util.Arrays;

/**
 * A count in a relaxation. A line counts in full once its bounds rule out the exposure that does
 * not count. Until then it counts as the share of the way that it has gone from there to its bound,
 * which is the greatest convex function below the count.
 */
final class CountRow {
  private final Count count;
  private final Segments segments;
  private final Program program;
  private final Relaxation.Bounds bounds;
  private final Program.Cut cut;
  private final double max;

  /** What each line counts as where its columns are 0. */
  private final double[] constants;

  CountRow(Count count, Segments segments, Program program, Relaxation.Bounds bounds) {
    this.count = count;
    this.segments = segments;
    this.program = program;
    this.bounds = bounds;
    boolean whole = Arrays.stream(count.weights()).allMatch(weight -> weight == Math.rint(weight));
    max = whole ? Math.floor(count.max()) : count.max();
    constants = new double[count.weights().length];
    double[] coefficients = new double[segments.count() + 1];
    Arrays.setAll(coefficients, c -> c < segments.count() ? count.weights()[segments.line(c)] : 0);
    cut = program.hold(coefficients, Double.NEGATIVE_INFINITY, max, 1e-8 * Math.max(1, max));
    for (int line = 0; line < constants.length; line++) {
      follow(line);
    }
    total();
  }

  Count count() {
    return count;
  }

  /** The fall in the objective for each further line that is allowed. */
  double price() {
    return Math.max(0, program.price(cut));
  }

  boolean isUndecided(int line) {
    double from = count.from()[line];
    return count.weights()[line] > 0 && bounds.box().clamp(line, from) == from;
  }

  /** What a line counts as in the relaxation. */
  double share(int line, double exposure) {
    double from = count.from()[line];
    return isUndecided(line) ? slope(line, exposure > from) * (exposure - from) : 1;
  }

  private double slope(int line, boolean above) {
    Box box = bounds.box();
    double way = (above ? box.max()[line] : box.min()[line]) - count.from()[line];
    return way == 0 || bounds.isArtificial(line, above) ? 0 : 1 / way;
  }

  /** Follows a change in a line's bounds. Call {@link #total} after the last. */
  void follow(int line) {
    double weight = count.weights()[line];
    double from = count.from()[line];
    boolean undecided = isUndecided(line);
    constants[line] = undecided ? 0 : weight;
    for (int column = segments.first(line); column < segments.end(line); column++) {
      double slope = undecided ? slope(line, segments.start(column) >= from) : 0;
      double coefficient = weight * slope * segments.unit(line);
      constants[line] -= coefficient * segments.at(column, from);
      program.simplex().setCoefficient(cut.row(), column, coefficient / cut.scale());
    }
  }

  void total() {
    double side = (max - Arrays.stream(constants).sum()) / cut.scale();
    program.simplex().setSides(cut.row(), Double.NEGATIVE_INFINITY, side);
  }
}
