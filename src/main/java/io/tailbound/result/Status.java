package io.tailbound.result;

/** How a run ended. */
public enum Status {
  /**
   * The mix meets every limit, and no mix that does is better by more than the tolerance, which is
   * solver.mip_gap with whole numbers or a VaR limit. Under max-rorac, see {@link
   * ObjectiveFigures#lowerBound}.
   */
  OPTIMAL,
  /** A given mix was measured. */
  EVALUATED,
  /** No mix meets the limits, constraints and bounds together. */
  INFEASIBLE,
  /** Some lines can grow without end. */
  UNBOUNDED,
  /** The scans or the time ran out before a proof. */
  STOPPED,
  /**
   * With whole numbers or a VaR limit: the mix meets every rule and is the best found, but is not
   * proven best. The objective's lower bound and gap say what is known.
   */
  FEASIBLE
}
