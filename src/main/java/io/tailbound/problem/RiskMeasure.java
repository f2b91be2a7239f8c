package io.tailbound.problem;

/** The figure of a loss that a limit caps. */
public enum RiskMeasure {
  /** The mean over the worst (1 - alpha) share of scenarios, also called TVaR. */
  CVAR,
  /** The lower alpha-quantile, also called PML. A cap on it is not convex. */
  VAR
}
