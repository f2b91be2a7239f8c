package io.tailbound.canonical;

import io.tailbound.scan.ColumnStatistics;

/** The mix's mean result over the scenarios. */
public record ExpectedResult() implements LinearFigure {
  @Override
  public double[] coefficients(ColumnStatistics statistics) {
    return statistics.mean();
  }

  /** A mean is summed from the line's results, so it carries their rounding even if it is 0. */
  @Override
  public double size(int line, ColumnStatistics statistics) {
    return statistics.magnitude(line);
  }
}
