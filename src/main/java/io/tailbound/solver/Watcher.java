package io.tailbound.solver;

/** Hears of each pass over the whole table, on the thread that solves. */
public interface Watcher {
  /** Scans are numbered from 1. */
  default void scanStarted(int scan) {}

  /**
   * Called once the driver has used the scan. A figure not yet known is NaN.
   *
   * @param objective of the best feasible mix; until there is one, an estimate of the optimum
   * @param breach the worst relative breach of a limit or constraint by that mix, or by the latest
   */
  default void scanFinished(
      int scan, long scenarios, double objective, double lowerBound, double gap, double breach) {}

  /**
   * Called as the search under whole numbers or VaR limits finds a better mix or bound.
   *
   * @param value the objective of the best mix that meets every rule
   */
  default void searched(double value, double lowerBound, double gap) {}
}
