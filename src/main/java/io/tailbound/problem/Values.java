package io.tailbound.problem;

/** What the numbers in a scenario table mean. */
public enum Values {
  /** A line's result is its premium plus the value. */
  RESULTS,
  /** A line's result is its premium less the value. */
  LOSSES
}
