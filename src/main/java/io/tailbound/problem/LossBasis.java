package io.tailbound.problem;

/** Which of a scenario's losses a limit is on. */
public enum LossBasis {
  /** The sum of the scenario's losses (AEP). */
  AGGREGATE,
  /** The largest of the scenario's event losses to the book, or 0 if that is larger (OEP). */
  OCCURRENCE
}
