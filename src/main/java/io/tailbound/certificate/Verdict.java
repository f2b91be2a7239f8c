package io.tailbound.certificate;

/** What has been proven about a problem. */
public enum Verdict {
  /** Nothing yet. A search that ends so is reported as stopped. */
  UNDECIDED,
  OPTIMAL,
  INFEASIBLE,
  UNBOUNDED,
  /** No allowed mix earns more than its costs, so there is no return on capital to maximise. */
  NO_RETURN,
  /** An allowed mix earns more than its costs on no capital, so its return is undefined. */
  NO_CAPITAL
}
