package io.tailbound.canonical;

import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ScanSums;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A convex function of the mix that a problem limits or prices, such as a CVaR or the turnover.
 *
 * <p>{@link #value} and {@link #minorant} are the two formulas that the certificate rests on. They
 * use only a scan's exact sums. The solver does not call them, so that a fault in its own
 * arithmetic cannot confirm itself.
 */
public interface Figure {
  /**
   * A figure as it was computed.
   *
   * @param terms the total size of the numbers that were summed, which sets the rounding error
   * @param error a bound on any error besides rounding
   */
  record Computed(double value, double terms, double error) {}

  /**
   * An affine function, constant + slopes . exposures, that is nowhere above the figure.
   *
   * @param constantTerms the total size of the numbers that were summed into the constant
   * @param slopeTerms the same for each slope
   */
  record Minorant(double constant, double[] slopes, double constantTerms, double[] slopeTerms) {}

  /** The typical size of what one unit of exposure to a line adds; 0 if the line has no part. */
  double size(int line, ColumnStatistics statistics);

  /** The size of the figure's slope in a line, which can be far below the size of its terms. */
  default double slopeSize(int line, ColumnStatistics statistics) {
    return size(line, statistics);
  }

  /** A value of the figure at which it has bent appreciably; infinite if it scales with the mix. */
  default double bendsAt() {
    return Double.POSITIVE_INFINITY;
  }

  /** Only an affine figure may be held from below, or have a negative multiplier. */
  default boolean isAffine() {
    return false;
  }

  /** The figure far from the origin, as a function of the direction in which the mix has gone. */
  default Figure recession() {
    return this;
  }

  /**
   * The figure of a mix, or null if the sums do not determine it.
   *
   * @param threshold the mix's VaR, for a figure that has one
   */
  @Nullable Computed value(double[] exposures, double threshold, ScanSums sums);

  /** The minorant that these dual variables define, or null if they are outside their range. */
  @Nullable Minorant minorant(double[] duals, ScanSums sums);

  /** Each line's {@link #size}. */
  default double[] sizes(ColumnStatistics statistics) {
    return IntStream.range(0, statistics.mean().length)
        .mapToDouble(line -> size(line, statistics))
        .toArray();
  }

  /** The total size of what the lines of a mix add to the figure, before any of it cancels. */
  default double terms(double[] exposures, ColumnStatistics statistics) {
    return IntStream.range(0, exposures.length)
        .mapToDouble(line -> Math.abs(exposures[line]) * size(line, statistics))
        .sum();
  }
}
