package io.tailbound.branching;

import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks on one model for the scenarios to excuse from the VaR limits. Each choice is a linear
 * program. The search is local, and proves nothing.
 */
final class VarSearch {
  private static final int MOST_ROUNDS = 3000;

  /** The smoothing starts and ends at these shares of the tail. */
  private static final double FIRST_SPREAD = 0.5;

  private static final double LEAST_SPREAD = 0.05;

  /** After this much work it ends early, to leave some for the VaR itself. */
  private static final double SMOOTHING_WORK = 1e10;

  /** The smoothed VaR is followed at each spread until a step gains less than this share. */
  private static final double SETTLED = 2e-4;

  private static final int MOST_STEPS_PER_SPREAD = 20;

  /**
   * The search ends after so many trials in a row that gain nothing. It has less patience with a
   * long tail, in which one scenario counts for little.
   */
  private static final int PATIENCE = 300;

  /** After so many, it goes on from a trial that is worse, to leave its valley. */
  private static final int TRIALS_PER_VALLEY = 25;

  private static final int MOST_EXCHANGED = 100;
  private static final double GRACE = 1e9;
  private static final double LEAST_GAIN = 1e-7;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private final Relaxation relaxation;
  private final List<VarCuts> limits;
  private final Effort effort;
  private final SplittableRandom random;
  private ObjDoubleConsumer<double[]> listener = (mix, value) -> {};
  private double graceUntil;
  private double best = NONE;
  private double @Nullable [] bestMix;

  VarSearch(Question question, SplittableRandom random, Effort effort) {
    this.effort = effort;
    this.random = random;
    relaxation = new Relaxation(question, question.range(), effort);
    limits = relaxation.vars();
  }

  /** The listener hears of each mix at which the search settles, with its objective. */
  void onSettled(ObjDoubleConsumer<double[]> newListener) {
    listener = newListener;
  }

  /** Null if no mix was found that the model allows. */
  double @Nullable [] bestMix() {
    return bestMix;
  }

  /** Solves with the scenarios as they stand. The objective is infinite if that gives no mix. */
  private double solve(boolean thorough) {
    for (int round = 0; round < MOST_ROUNDS && !isOver() && relaxation.solve(); round++) {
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
      limit.excuseWorst(losses.at(mix).values(), smooths ? weight : 0);
    }
  }

  /**
   * Follows a smoothed VaR from a mix, with less and less smoothing, and then the VaR itself.
   * Excusing the worst scenarios at once would keep the first mix's tail for good.
   */
  void descend(double[] start) {
    double[] mix = start;
    double least = Math.max(LEAST_SPREAD, 1 / excusable());
    for (double spread = FIRST_SPREAD; spread >= least; spread /= 2) {
      double value = NONE;
      for (int step = 0; step < MOST_STEPS_PER_SPREAD && effort.spent() < SMOOTHING_WORK; step++) {
        excuseWorst(mix, spread);
        double reached = solve(true);
        mix = reached < NONE ? relaxation.mix() : mix;
        if (!(reached + SETTLED * Math.abs(reached) < value)) {
          break;
        }
        value = reached;
      }
    }
    finish(mix);
  }

  /** Settles near a mix. If the effort is over, it takes a little more, so as to have a mix. */
  void finish(double[] mix) {
    graceUntil = effort.spent() + GRACE;
    settle(mix);
  }

  private boolean isOver() {
    return effort.isOver() && effort.spent() >= graceUntil;
  }

  /** How many scenarios the longest tail holds. */
  private double excusable() {
    return limits.stream().mapToDouble(limit -> limit.losses().tailScenarios()).max().orElse(0);
  }

  /** Excuses the worst scenarios and solves, until that gains no more. Returns the objective. */
  private double settle(double[] start) {
    double value = NONE;
    for (double[] mix = start; ; mix = relaxation.mix()) {
      excuseWorst(mix, 0);
      double reached = solve(true);
      if (reached < best && relaxation.judge(relaxation.mix()) < NONE) {
        best = reached;
        bestMix = relaxation.mix();
      }
      if (!gains(reached, value)) {
        if (reached < NONE) {
          listener.accept(relaxation.mix(), reached);
        }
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
    double patience = PATIENCE * Math.min(1, MOST_EXCHANGED / excusable());
    for (int failed = 0; failed < patience && !effort.isOver(); ) {
      double before = best;
      excuseWorst(mix, 0);
      double reached = settle(exchange(limits.get(random.nextInt(limits.size())), mix));
      failed = best + SETTLED / 10 * Math.abs(best) < before ? 0 : failed + 1;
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
    double[] losses = limit.losses().at(mix).values();
    int[] excused =
        VarCuts.worstFirst(
            losses, Kernels.where(states.length, s -> states[s] == VarCuts.State.EXCUSED));
    int count = skewed(Math.min(excused.length, MOST_EXCHANGED));
    boolean holdsFirst = random.nextInt(3) == 0;
    for (int k = 0; holdsFirst && k < count && excused.length > 0; k++) {
      // A mild one is cheaper to hold.
      states[excused[excused.length - skewed(excused.length)]] = VarCuts.State.HELD;
    }
    double[] reached = mix;
    for (int left = count; solve(false) < NONE; ) {
      reached = relaxation.mix();
      if (left <= 0) {
        break;
      }
      double[] prices = limit.prices();
      for (int k = 0; k <= count / 10; k++, left--) {
        excuseByPrice(limit, prices);
      }
    }
    return reached == mix ? shaken(mix) : reached;
  }

  /** A number from 1 to the most, whose logarithm is uniform. */
  private int skewed(int most) {
    return (int) Math.pow(most + 1, random.nextDouble());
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
