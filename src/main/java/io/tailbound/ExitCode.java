package io.tailbound;

import io.tailbound.result.Status;

/** How a run ended, as the command line and the Python client tell it. */
public final class ExitCode {
  public static final int DONE = 0;
  public static final int FAULT = 1;
  public static final int BAD_INPUT = 2;
  public static final int NO_OPTIMUM = 3;
  public static final int STOPPED = 4;

  private ExitCode() {}

  public static int of(Status status) {
    return switch (status) {
      case OPTIMAL, FEASIBLE, EVALUATED -> DONE;
      case INFEASIBLE, UNBOUNDED -> NO_OPTIMUM;
      case STOPPED -> STOPPED;
    };
  }
}
