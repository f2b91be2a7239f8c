package io.tailbound.canonical;

import io.tailbound.scan.ColumnStatistics;

/** A constraint's weighted sum of the exposures, with a weight for each line. */
public record WeightedSum(double[] weights) implements LinearFigure {
  @Override
  public double[] coefficients(ColumnStatistics statistics) {
    return weights;
  }

  @Override
  public double size(int line, ColumnStatistics statistics) {
    return Math.abs(weights[line]);
  }
}
