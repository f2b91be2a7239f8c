package io.tailbound.result;

public enum Status {
  OPTIMAL,
  EVALUATED,
  INFEASIBLE,
  UNBOUNDED,
  STOPPED
}
