package io.tailbound.study;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How one figure, the objective or an exposure, varies over the replications of one size.
 *
 * @param sd null with a single run
 * @param intervals the runs that gave a 95% interval
 * @param coverage the share of those intervals that hold the truth; null with no interval or truth
 * @param histogram null where the figure does not vary
 */
public record Spread(
    double mean,
    @Nullable Double sd,
    int intervals,
    @Nullable Double coverage,
    Box box,
    @Nullable Histogram histogram) {

  /**
   * A box plot of the figure itself; take the truth off to plot the error.
   *
   * @param low the least value within 1.5 interquartile ranges of the box
   * @param high the greatest such value
   */
  public record Box(
      double low, double lowerQuartile, double median, double upperQuartile, double high) {}

  /**
   * A histogram of sqrt(rows) * (figure - truth), or of sqrt(rows) * (figure - its mean) where
   * there is no truth. Bin i starts at {@code from + i * width}.
   *
   * @param mean of the fitted normal law
   * @param sd of the fitted normal law
   */
  public record Histogram(
      double from, double width, List<Integer> counts, double mean, double sd) {}
}
