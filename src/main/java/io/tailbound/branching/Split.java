package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.problem.Line;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A way to divide the allowed mixes: a line is at most one exposure, or at least another.
 *
 * @param share how far the mix has gone from the first towards the second, from 0 to 1
 * @param ofCount whether it settles if the line counts or stays as it is, and not which step it is
 *     on
 */
record Split(int line, double below, double above, double share, boolean ofCount) {

  /** The splits of the last mix. Each exposure that is next to an allowed one is put on it. */
  static List<Split> of(Relaxation relaxation, double[] mix) {
    List<Split> splits = new ArrayList<>();
    Box box = relaxation.bounds().box();
    Segments segments = relaxation.segments();
    List<Line> lines = relaxation.bounds().lines();
    for (int position : segments.free()) {
      Line line = lines.get(position);
      double exposure = mix[position];
      if (line.hasWholeNumbers()
          && exposure > box.min()[position]
          && exposure < box.max()[position]) {
        double below = line.atMost(exposure);
        double above = line.atLeast(exposure);
        mix[position] =
            segments.snapped(position, segments.snapped(position, exposure, below), above);
        if (mix[position] != below && mix[position] != above) {
          splits.add(
              new Split(position, below, above, (exposure - below) / (above - below), false));
        }
      }
    }
    List<Split> ofCounts = new ArrayList<>();
    for (CountRow row : relaxation.counts()) {
      if (!row.count().allows(mix)) {
        addCounts(relaxation, row, mix, ofCounts);
      }
    }
    if (!ofCounts.isEmpty() || splits.isEmpty()) {
      return ofCounts;
    }
    return relaxation.sums().stream()
        .flatMapToInt(sum -> Arrays.stream(sum.linesToKeep(box)))
        .boxed()
        .min(
            Comparator.comparingDouble(
                j -> Math.abs(mix[j] - lines.get(j).current()) / segments.unit(j)))
        .map(position -> List.of(atCurrent(position, lines.get(position), box)))
        .orElse(splits);
  }

  /** Parts a line's current exposure from those on one side of it, and favours the current one. */
  private static Split atCurrent(int position, Line line, Box box) {
    double current = line.current();
    return box.min()[position] < current
        ? new Split(position, line.atMost(Math.nextDown(current)), current, 1, true)
        : new Split(position, current, line.atLeast(Math.nextUp(current)), 0, true);
  }

  private static void addCounts(Relaxation relaxation, CountRow row, double[] mix, List<Split> to) {
    for (int position : relaxation.segments().free()) {
      double from = row.count().from()[position];
      double share = mix[position] == from ? 1 : row.share(position, mix[position]);
      if (share < 1 - 1e-12) {
        Line line = relaxation.bounds().lines().get(position);
        to.add(
            mix[position] > from
                ? new Split(position, from, line.atLeast(Math.nextUp(from)), share, true)
                : new Split(position, line.atMost(Math.nextDown(from)), from, 1 - share, true));
      }
    }
  }
}
