package io.tailbound.branching;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Looks on one model for the scenarios to excuse from the VaR limits. Each choice is a linear
 * program. The search is local, and proves nothing.
 */
final class VarSearch {
  private static final int MOST_ROUNDS = 3000;

  /** The smoothed VaR is followed this many times at each spread. */
  private static final int STEPS_PER_SPREAD = 3;

  /** The search ends after so many trials in a row that gain nothing. */
  private static final int PATIENCE = 300;

  /** After so many, it goes on from a trial that is worse, to leave its valley. */
  private static final int TRIALS_PER_VALLEY = 25;

  private static final double LEAST_GAIN = 1e-7;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Relaxation relaxation;
  private final List<VarCuts> limits;
  private final Effort effort;
  private final SplittableRandom random;
  private double best = NONE;
  private double @Nullable [] bestMix;

  VarSearch(Question question, SplittableRandom random, Effort effort) {
    this.effort = effort;
    this.random = random;
    relaxation = new Relaxation(question, question.range(), effort);
    limits = relaxation.vars();
  }

  /** Null if no mix was found that the model allows. */
  double @Nullable [] bestMix() {
    return bestMix;
  }

  /** Solves with the scenarios as they stand. The objective is infinite if that gives no mix. */
  private double solve(boolean thorough) {
    for (int round = 0; round < MOST_ROUNDS && !effort.isOver() && relaxation.solve(); round++) {
      if (!relaxation.cut(thorough, 1e-7 * Math.abs(relaxation.value()))) {
        return relaxation.value();
      }
    }
    return NONE;
  }

  private void excuseWorst(double[] mix, double spread) {
    for (VarCuts limit : limits) {
      VarLosses losses = limit.losses();
      double weight = spread * losses.allowance();
      // A window that holds less than two scenarios smooths nothing.
      boolean smooths = weight >= Arrays.stream(losses.weights()).min().orElse(NONE);
      limit.excuseWorst(losses.at(mix, true).values(), smooths ? weight : 0);
    }
  }

  /**
   * Follows a smoothed VaR from a mix, with less and less smoothing, and then the VaR itself.
   * Excusing the worst scenarios at once would keep the first mix's tail for good.
   */
  void descend(double[] start, double firstSpread) {
    double[] mix = start;
    double scenarios = limits.stream().mapToDouble(VarSearch::excusable).max().orElse(0);
    for (double spread = firstSpread; spread * scenarios >= 1; spread /= 2) {
      for (int step = 0; step < STEPS_PER_SPREAD; step++) {
        excuseWorst(mix, spread);
        mix = solve(true) < NONE ? relaxation.mix() : mix;
      }
    }
    settle(mix);
  }

  /** About how many scenarios a limit can excuse. */
  private static double excusable(VarCuts limit) {
    VarLosses losses = limit.losses();
    return losses.allowance() / Arrays.stream(losses.weights()).min().orElse(1);
  }

  /** Excuses the worst scenarios and solves, until that gains no more. Returns the objective. */
  double settle(double[] start) {
    double value = NONE;
    for (double[] mix = start; ; mix = relaxation.mix()) {
      excuseWorst(mix, 0);
      double reached = solve(true);
      if (reached < best && relaxation.judge(relaxation.mix()) < NONE) {
        best = reached;
        bestMix = relaxation.mix();
      }
      if (!gains(reached, value)) {
        return reached;
      }
      value = reached;
    }
  }

  private static boolean gains(double value, double before) {
    return value + LEAST_GAIN * Math.abs(value) < before;
  }

  /** Iterated local search: exchanges some scenarios at random, and keeps what gains. */
  void improve(double[] start) {
    double value = settle(start);
    double[] mix = value < NONE ? relaxation.mix() : start;
    for (int failed = 0; failed < PATIENCE && !effort.isOver(); ) {
      double before = best;
      excuseWorst(mix, 0);
      double reached = settle(exchange(limits.get(random.nextInt(limits.size())), mix));
      failed = gains(best, before) ? 0 : failed + 1;
      if (gains(reached, value) || (reached < NONE && failed % TRIALS_PER_VALLEY == 0)) {
        value = reached;
        mix = relaxation.mix();
      }
    }
  }

  /**
   * Holds some excused scenarios, and excuses as many that bind, in either order. Few are exchanged
   * more often than many. Returns the mix that this leads to.
   */
  private double[] exchange(VarCuts limit, double[] mix) {
    VarCuts.State[] states = limit.states();
    int[] excused = Kernels.where(states.length, s -> states[s] == VarCuts.State.EXCUSED);
    int count = (int) Math.pow(Math.min(excused.length, 60) + 1, random.nextDouble());
    double[] losses = limit.losses().at(mix, false).values();
    boolean holdsFirst = random.nextBoolean();
    for (int k = 0; holdsFirst && k < count && excused.length > 0; k++) {
      // The milder of two is cheaper to hold.
      int one = excused[random.nextInt(excused.length)];
      int other = excused[random.nextInt(excused.length)];
      states[losses[one] < losses[other] ? one : other] = VarCuts.State.HELD;
    }
    double[] reached = mix;
    for (int left = count; solve(false) < NONE; ) {
      reached = relaxation.mix();
      if (left <= 0) {
        break;
      }
      double[] prices = limit.prices();
      for (int k = 0; k <= count / 8; k++, left--) {
        excuseByPrice(limit, prices);
      }
    }
    return reached == mix ? shaken(mix) : reached;
  }

  /** Excuses one scenario, with a chance in proportion to its price. */
  private void excuseByPrice(VarCuts limit, double[] prices) {
    double left = random.nextDouble() * Kernels.sum(prices, prices.length);
    for (int scenario = 0; scenario < prices.length; scenario++) {
      left -= prices[scenario];
      if (left < 0) {
        limit.states()[scenario] = VarCuts.State.EXCUSED;
        prices[scenario] = 0;
        return;
      }
    }
  }

  /** Where no choice near a mix is allowed, other exposures suggest other scenarios. */
  private double[] shaken(double[] mix) {
    double[] other = mix.clone();
    for (int line : relaxation.segments().free()) {
      other[line] += relaxation.segments().unit(line) * random.nextDouble(-1, 1);
    }
    return relaxation.bounds().box().clamp(other);
  }
}
