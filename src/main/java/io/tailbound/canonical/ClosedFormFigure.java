package io.tailbound.canonical;

import io.tailbound.ascent.Hinges;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.ScanSums;

/**
 * A figure that needs no scenarios, beyond their means. The solver, the certificate and the error
 * bars know it only through this interface, but the search for whole numbers needs rows of its own
 * for each kind that is not a {@link LinearFigure}.
 */
public interface ClosedFormFigure extends Figure {
  double at(double[] exposures, ColumnStatistics statistics);

  /** A subgradient at these exposures. */
  double[] gradient(double[] exposures, ColumnStatistics statistics);

  /**
   * The figure over its unit, as a function of the working lines' exposures over theirs. The
   * hinges' shares are the dual variables of {@link #minorant}.
   */
  Hinges hinges(
      WorkingLines working, double[] exposureUnits, double unit, ColumnStatistics statistics);

  @Override
  default Computed value(double[] exposures, double threshold, ScanSums sums) {
    return new Computed(at(exposures, sums.statistics()), terms(exposures, sums.statistics()), 0);
  }
}
