package io.tailbound.problem;

import java.io.Serializable;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When the solver stops, and how it samples.
 *
 * @param tolerance the relative gap between objective and lower bound that counts as proof
 * @param sampleRows the rows that a scan first keeps per limit; 0 lets the solver choose
 * @param mipGap the gap that counts as proof with whole numbers or a VaR limit
 */
public record SolverSettings(
    double tolerance,
    int maxScans,
    @Nullable Duration timeLimit,
    long seed,
    int sampleRows,
    double mipGap)
    implements Serializable {
  private static final double MIP_GAP = 1e-4;

  public static final SolverSettings DEFAULT = new SolverSettings(1e-8, 50, null, 1, 0);

  public SolverSettings {
    Check.positive("tolerance", tolerance);
    Check.that(maxScans >= 1, "maxScans must be at least 1", maxScans);
    Check.that(sampleRows >= 0, "sampleRows must be at least 0", sampleRows);
    Check.positive("mipGap", mipGap);
  }

  /** Settings with the default mipGap. */
  public SolverSettings(
      double tolerance, int maxScans, @Nullable Duration timeLimit, long seed, int sampleRows) {
    this(tolerance, maxScans, timeLimit, seed, sampleRows, MIP_GAP);
  }
}
