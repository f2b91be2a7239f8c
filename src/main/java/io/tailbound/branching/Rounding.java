package io.tailbound.branching;

import io.tailbound.simplex.DualBound;
import java.util.Comparator;
import java.util.List;

/**
 * Rounds a relaxation's mix to its steps. Each line goes up or down so that the errors cancel in
 * what the mix uses of its limits, at their prices, and leave a little room.
 */
final class Rounding {
  private Rounding() {}

  /**
   * Rounds the lines of these splits.
   *
   * @param caution the room to leave, as a share of the most that rounding could leave
   */
  static double[] of(
      Relaxation relaxation, double[] mix, List<Split> splits, DualBound bound, double caution) {
    double[] rounded = mix.clone();
    double[] rates = new double[mix.length];
    double spare = 0;
    for (Split split : splits) {
      rates[split.line()] = rate(relaxation, split.line(), mix[split.line()], bound);
      spare -= leastUse(split, mix, rates);
    }
    double room = (1 - caution) * spare;
    Comparator<Split> largestFirst =
        Comparator.comparingDouble(split -> -Math.abs(rates[split.line()]) * width(split));
    List<Split> ordered = splits.stream().sorted(largestFirst).toList();
    ordered.forEach(s -> rounded[s.line()] = rates[s.line()] > 0 ? s.below() : s.above());
    // Lines go the dearer way while there is room: first those that are nearer to it.
    for (double leastShare : new double[] {0.5, 0}) {
      for (Split split : ordered) {
        double rate = rates[split.line()];
        double dearer = rate > 0 ? split.above() : split.below();
        double use = Math.abs(rate) * width(split);
        boolean near = (rate > 0 ? split.share() : 1 - split.share()) >= leastShare;
        if (rounded[split.line()] != dearer && near && use <= room) {
          rounded[split.line()] = dearer;
          room -= use;
        }
      }
    }
    return rounded;
  }

  private static double width(Split split) {
    return split.above() - split.below();
  }

  private static double leastUse(Split split, double[] mix, double[] rates) {
    double rate = rates[split.line()];
    return rate * ((rate > 0 ? split.below() : split.above()) - mix[split.line()]);
  }

  /** What one more unit of a line uses of the rows, at their multipliers. */
  private static double rate(Relaxation relaxation, int line, double exposure, DualBound bound) {
    Segments segments = relaxation.segments();
    int column = segments.end(line) - 1;
    while (column > segments.first(line) && segments.start(column) > exposure) {
      column--;
    }
    return (bound.slopes()[column] - relaxation.program().cost(column)) / segments.unit(line);
  }
}
