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
  default Hinges hinges(double[] exposureUnits, double unit, ColumnStatistics statistics) {
    double[] all = coefficients(statistics);
    int[] lines = IntStream.range(0, all.length).filter(line -> all[line] != 0).toArray();
    return Hinges.linear(
        lines,
        Arrays.stream(lines).mapToDouble(line -> all[line] * exposureUnits[line] / unit).toArray());
  }

  @Override
  default Minorant minorant(double[] duals, ScanSums sums) {
    return new Minorant(0, coefficients(sums.statistics()), 0, sizes(sums.statistics()));
  }
}
