package io.tailbound.branching;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.simplex.Row;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/**
 * One VaR limit in a relaxation. The limit says that every scenario loses at most its max, but for
 * some that weigh no more than the tail. Given which are excused, it is a linear row for each of
 * the others, and those are added as they are broken.
 */
final class VarCuts {
  /** A scenario is over the limit once it is so by this share of the certificate's tolerance. */
  private static final double BREACH = 0.4;

  private static final int CUTS_AT_ONCE = 12;

  /** What a search has decided about a scenario. */
  enum State {
    OPEN,
    HELD,
    EXCUSED
  }

  private final VarLosses losses;
  private final Program program;
  private final double max;
  private final double tolerance;
  private final State[] states;
  private final Map<Row, Integer> scenarioOfRow = new HashMap<>();

  /** If above 0, the max is only on the mean of so much weight of the worst scenarios held. */
  private double window;

  private int windows;

  VarCuts(VarLosses losses, double max, double tolerance, Program program) {
    this.losses = losses;
    this.max = max;
    this.tolerance = tolerance;
    this.program = program;
    states = new State[losses.weights().length];
    Arrays.fill(states, State.OPEN);
  }

  VarLosses losses() {
    return losses;
  }

  /** Each scenario's state. Whoever changes one must have the program tidied. */
  State[] states() {
    return states;
  }

  private double level() {
    return max + BREACH * tolerance;
  }

  /** How much more weight may be excused. */
  double room() {
    double room = losses.allowance();
    for (int scenario = 0; scenario < states.length; scenario++) {
      room -= states[scenario] == State.EXCUSED ? losses.weights()[scenario] : 0;
    }
    return room;
  }

  /**
   * Excuses the worst scenarios and holds the rest. With a spread, that much less weight is
   * excused, and the max is on the mean of the twice as much that follows. That mean is a smoothed
   * VaR.
   */
  void excuseWorst(double[] values, double spread) {
    window = 2 * spread;
    windows++;
    Arrays.fill(states, State.HELD);
    double room = losses.allowance() - spread;
    if (values.length > 0) {
      double least = Quickselect.withWeightAbove(values, losses.weights(), room);
      for (int scenario :
          worstFirst(values, Kernels.where(values.length, s -> values[s] >= least))) {
        if (losses.weights()[scenario] <= room) {
          states[scenario] = State.EXCUSED;
          room -= losses.weights()[scenario];
        }
      }
    }
  }

  static int[] worstFirst(double[] values, int[] scenarios) {
    return Arrays.stream(scenarios)
        .boxed()
        .sorted(Comparator.comparingDouble(scenario -> -values[scenario]))
        .mapToInt(scenario -> scenario)
        .toArray();
  }

  /** Adds rows that this mix breaks, and returns whether there are any. */
  boolean cut(double[] mix) {
    VarLosses.Losses found = losses.at(mix);
    return window > 0 ? cutWindow(found) : cutScenarios(found);
  }

  private boolean cutScenarios(VarLosses.Losses found) {
    double[] values = found.values();
    int[] over = Kernels.where(states.length, s -> values[s] > level() && states[s] == State.HELD);
    if (over.length == 0) {
      return false;
    }
    int rank = Math.max(0, over.length - CUTS_AT_ONCE);
    double least = Quickselect.smallest(Kernels.gather(values, over), over.length, rank);
    Arrays.stream(over)
        .filter(scenario -> values[scenario] >= least)
        .limit(2 * CUTS_AT_ONCE)
        .forEach(scenario -> cutScenario(scenario, found.rows()[scenario]));
    return true;
  }

  private void cutScenario(int scenario, int row) {
    double[] factors = new double[losses.rowCount()];
    factors[row] = 1;
    // A cut that has been let go stays so, even if its scenario is held again.
    boolean[] holds = {true};
    Program.Cut cut =
        program.cut(
            losses.slopes(factors),
            0,
            max,
            tolerance,
            () -> holds[0] &= window == 0 && states[scenario] == State.HELD);
    scenarioOfRow.keySet().removeIf(old -> !old.isInUse());
    scenarioOfRow.put(cut.row(), scenario);
  }

  private boolean cutWindow(VarLosses.Losses found) {
    double[] values = found.values();
    double floor = losses.isOccurrence() ? 0 : Double.NEGATIVE_INFINITY;
    int[] held = Kernels.where(states.length, s -> values[s] > floor && states[s] == State.HELD);
    if (held.length == 0) {
      return false;
    }
    double least =
        Quickselect.withWeightAbove(
            Kernels.gather(values, held), Kernels.gather(losses.weights(), held), window);
    double[] factors = new double[losses.rowCount()];
    double left = window;
    double mean = 0;
    for (int scenario :
        worstFirst(values, Arrays.stream(held).filter(s -> values[s] >= least).toArray())) {
      double taken = Math.min(left, losses.weights()[scenario]);
      factors[found.rows()[scenario]] = taken / window;
      mean += values[scenario] * taken / window;
      left -= taken;
    }
    // The window only steers the search, so it need not be met closely.
    if (mean <= max + 1e6 * tolerance) {
      return false;
    }
    int made = windows;
    program.cut(losses.slopes(factors), 0, max, tolerance, () -> made == windows);
    return true;
  }

  /** For each scenario, how fast the objective would fall if it were excused. */
  double[] prices() {
    double[] prices = new double[states.length];
    for (Program.Cut cut : program.binding()) {
      Integer scenario = scenarioOfRow.get(cut.row());
      if (scenario != null && states[scenario] == State.HELD) {
        prices[scenario] += program.price(cut);
      }
    }
    return prices;
  }

  /** The scenarios over the max, worst first, if they weigh more than the limit allows; or none. */
  int[] excess(double[] mix) {
    double[] values = losses.at(mix).values();
    int[] over = Kernels.where(states.length, scenario -> values[scenario] > level());
    double weight = Kernels.sum(Kernels.gather(losses.weights(), over), over.length);
    return weight > losses.allowance() ? worstFirst(values, over) : new int[0];
  }
}
