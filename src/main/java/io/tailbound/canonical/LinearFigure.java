package io.tailbound.canonical;

import io.tailbound.ascent.Hinges;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ScanSums;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A figure of the form coefficients . exposures. It is its own minorant. */
public interface LinearFigure extends ClosedFormFigure {
  double[] coefficients(ColumnStatistics statistics);

  @Override
  default boolean isAffine() {
    return true;
  }

  @Override
  default double slopeSize(int line, ColumnStatistics statistics) {
    return Math.abs(coefficients(statistics)[line]);
  }

  @Override
  default double at(double[] exposures, ColumnStatistics statistics) {
    return Kernels.dot(coefficients(statistics), exposures);
  }

  @Override
  default double[] gradient(double[] exposures, ColumnStatistics statistics) {
    return coefficients(statistics);
  }

  @Override
  default Hinges hinges(
      WorkingLines working, double[] exposureUnits, double unit, ColumnStatistics statistics) {
    double[] all = coefficients(statistics);
    int[] lines = working.lines();
    int[] variables = IntStream.range(0, lines.length).filter(v -> all[lines[v]] != 0).toArray();
    return Hinges.linear(
        variables,
        Kernels.dot(all, working.held()) / unit,
        Arrays.stream(variables)
            .mapToDouble(v -> all[lines[v]] * exposureUnits[lines[v]] / unit)
            .toArray());
  }

  @Override
  default Minorant minorant(double[] duals, ScanSums sums) {
    return new Minorant(0, coefficients(sums.statistics()), 0, sizes(sums.statistics()));
  }
}
