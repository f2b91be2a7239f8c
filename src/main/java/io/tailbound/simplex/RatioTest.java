package io.tailbound.simplex;

import java.util.Arrays;

/**
 * The bound-flipping ratio test (Maros, 2003). As the dual step grows, one reduced cost after
 * another reaches 0. Each such variable moves to its other bound while that leaves some of the
 * breach, and the one that would mend the rest enters the basis.
 */
final class RatioTest {
  /**
   * A larger pivot is preferred, if it leaves no reduced cost further than this on the wrong side.
   */
  private static final double DUAL_TOLERANCE = 1e-12;

  private int[] variables = new int[0];
  private double[] ratios = new double[0];
  private double[] rates = new double[0];
  private double[] ranges = new double[0];

  /** A binary heap of candidates by ratio. Those that have been passed lie beyond its end. */
  private int[] heap = new int[0];

  private int count;
  private int left;
  private int flips;

  void clear(int most) {
    if (most > heap.length) {
      variables = new int[2 * most];
      ratios = new double[2 * most];
      rates = new double[2 * most];
      ranges = new double[2 * most];
      heap = new int[2 * most];
    }
    count = 0;
  }

  /** Offers a variable that mends so much of the breach per unit, at this cost, over this range. */
  void offer(int variable, double rate, double cost, double range) {
    variables[count] = variable;
    ratios[count] = Math.max(cost, 0) / rate;
    rates[count] = rate;
    ranges[count] = range;
    heap[count] = count++;
  }

  /** The entering variable, or -1 if all together leave more of the breach than the tolerance. */
  int choose(double breach, double tolerance) {
    left = count;
    for (int at = left / 2 - 1; at >= 0; at--) {
      siftDown(at);
    }
    double rest = breach;
    for (flips = 0; left > 0; flips++) {
      int next = pop();
      rest -= rates[next] * ranges[next];
      if (rest <= tolerance / 2) {
        return variables[largestPivotNear(next)];
      }
    }
    return -1;
  }

  private int largestPivotNear(int first) {
    int best = first;
    double furthest = ratios[first] + DUAL_TOLERANCE / rates[first];
    while (left > 0 && ratios[heap[0]] <= furthest) {
      int next = pop();
      furthest = Math.min(furthest, ratios[next] + DUAL_TOLERANCE / rates[next]);
      best = rates[next] > 10 * rates[best] ? next : best;
    }
    return best;
  }

  /** The variables that move to their other bound. */
  int[] flipped() {
    return Arrays.stream(heap, count - flips, count).map(k -> variables[k]).toArray();
  }

  private int pop() {
    int top = heap[0];
    heap[0] = heap[--left];
    heap[left] = top;
    siftDown(0);
    return top;
  }

  private void siftDown(int from) {
    int moving = heap[from];
    int at = from;
    for (int child = 2 * at + 1; child < left; child = 2 * at + 1) {
      child += child + 1 < left && ratios[heap[child + 1]] < ratios[heap[child]] ? 1 : 0;
      if (ratios[heap[child]] >= ratios[moving]) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = moving;
  }
}
