package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.linalg.Kernels;
import io.tailbound.simplex.DualSimplex;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;

/**
 * The columns of a relaxation. The turnover bends at a line's current exposure, and a count at that
 * or at 0. So each line's range is cut at those marks, and each segment is a column, in which every
 * rule is linear. A line's exposure is its origin plus its unit times the sum of its columns. A
 * line that is fixed has none.
 */
final class Segments {
  /** A value this many units from a mark is on it. */
  static final double SNAP = 1e-10;

  private final double[] units;
  private final double[] origins;
  private final int[] free;
  private final int[] firsts;
  private final int[] lines;
  private final double[] starts;
  private final double[] ends;

  /** The range is finite. The marks of a line are where some rule bends. */
  Segments(Box range, double[] units, IntFunction<DoubleStream> marks) {
    this.units = units;
    origins = range.clamp(new double[units.length]);
    free = Kernels.where(units.length, line -> range.min()[line] < range.max()[line]);
    double[][] points = new double[units.length][];
    firsts = new int[units.length + 1];
    for (int line = 0; line < units.length; line++) {
      double min = range.min()[line];
      double max = range.max()[line];
      DoubleStream inside = marks.apply(line).filter(mark -> mark > min && mark < max);
      points[line] =
          DoubleStream.concat(DoubleStream.of(min, max), inside)
              .map(point -> point + 0.0)
              .sorted()
              .distinct()
              .toArray();
      firsts[line + 1] = firsts[line] + points[line].length - 1;
    }
    lines = new int[firsts[units.length]];
    starts = new double[lines.length];
    ends = new double[lines.length];
    for (int line : free) {
      int count = end(line) - first(line);
      Arrays.fill(lines, first(line), end(line), line);
      System.arraycopy(points[line], 0, starts, first(line), count);
      System.arraycopy(points[line], 1, ends, first(line), count);
    }
  }

  int count() {
    return lines.length;
  }

  /** The lines that are not fixed. */
  int[] free() {
    return free;
  }

  double[] origins() {
    return origins;
  }

  double unit(int line) {
    return units[line];
  }

  /** A line's columns lie from its first up to its end. */
  int first(int line) {
    return firsts[line];
  }

  int end(int line) {
    return firsts[line + 1];
  }

  int line(int column) {
    return lines[column];
  }

  /** The exposure at which a column's segment starts. */
  double start(int column) {
    return starts[column];
  }

  /** A column's value when its line has this exposure. */
  double at(int column, double exposure) {
    int line = lines[column];
    return (within(column, exposure) - within(column, origins[line])) / units[line];
  }

  private double within(int column, double exposure) {
    return Math.max(starts[column], Math.min(ends[column], exposure));
  }

  /** The coefficients of the function that has these slopes in the lines, and one more of 0. */
  double[] coefficients(double[] slopes) {
    double[] coefficients = new double[count() + 1];
    for (int column = 0; column < lines.length; column++) {
      coefficients[column] = slopes[lines[column]] * units[lines[column]];
    }
    return coefficients;
  }

  /**
   * The mix at the simplex's point. A line within {@link #SNAP} of a mark or a bound is put on it.
   */
  double[] mix(DualSimplex simplex, Box bounds) {
    double[] mix = origins.clone();
    for (int line : free) {
      double sum = 0;
      for (int column = first(line); column < end(line); column++) {
        sum += simplex.value(column);
      }
      double exposure = origins[line] + units[line] * sum;
      exposure = snapped(line, snapped(line, exposure, bounds.min()[line]), bounds.max()[line]);
      exposure = bounds.clamp(line, exposure);
      for (int column = first(line); column < end(line); column++) {
        exposure = snapped(line, snapped(line, exposure, starts[column]), ends[column]);
      }
      mix[line] = exposure + 0.0;
    }
    return mix;
  }

  double snapped(int line, double exposure, double mark) {
    return Math.abs(exposure - mark) <= SNAP * units[line] ? mark : exposure;
  }
}
