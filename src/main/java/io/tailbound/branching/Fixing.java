package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.problem.Line;
import io.tailbound.simplex.DualBound;
import java.util.List;

/**
 * Reduced-cost fixing. A relaxation's multipliers say how much each line adds to its bound by
 * leaving the exposure that they favour. An exposure that would add more than the way up to the
 * best mix can be ruled out. In a wide book that fixes nearly every line.
 */
final class Fixing {
  private final Relaxation relaxation;
  private final Segments segments;
  private final Box box;
  private final DualBound bound;
  private final double[] countPrices;

  /** It holds only while the relaxation has the bounds and the multipliers that it has now. */
  Fixing(Relaxation relaxation, DualBound bound) {
    this.relaxation = relaxation;
    this.bound = bound;
    segments = relaxation.segments();
    box = relaxation.bounds().box();
    countPrices = relaxation.counts().stream().mapToDouble(CountRow::price).toArray();
  }

  /** The bounds that still hold every mix whose objective is below the cutoff. */
  Box narrowed(double cutoff) {
    double room = cutoff - bound.value();
    Box narrow = new Box(box.min().clone(), box.max().clone());
    for (int line : segments.free()) {
      if (box.min()[line] < box.max()[line]) {
        narrow.max()[line] = drawIn(line, box.max()[line], box.min()[line], room);
        narrow.min()[line] = drawIn(line, box.min()[line], narrow.max()[line], room);
      }
    }
    return narrow;
  }

  /** Moves one end towards the other, a segment at a time, past the exposures that add too much. */
  private double drawIn(int position, double from, double other, double room) {
    Line line = relaxation.bounds().lines().get(position);
    boolean down = from > other;
    if (relaxation.bounds().isArtificial(position, down)) {
      return from;
    }
    double end = from;
    while (end != other && rise(position, end) > room) {
      double mark = nextMark(position, end, other);
      // Between two marks the rise is linear, though a count makes it jump at either.
      double outer = Math.nextAfter(end, mark);
      double inner = Math.nextAfter(mark, end);
      double atOuter = rise(position, outer);
      double atInner = rise(position, inner);
      if (atOuter > room && atInner > room) {
        end = down ? line.atMost(mark) : line.atLeast(mark);
      } else if (atOuter > room && line.hasWholeNumbers()) {
        double crossing = inner + (outer - inner) * (1e-9 + (room - atInner) / (atOuter - atInner));
        double allowed = down ? line.atMost(crossing) : line.atLeast(crossing);
        return line.step() > 0 || allowed != crossing ? clamp(allowed, end, other) : end;
      } else {
        return end;
      }
    }
    return end;
  }

  private static double clamp(double value, double a, double b) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), value));
  }

  private double nextMark(int line, double end, double other) {
    double next = other;
    for (int column = segments.first(line); column < segments.end(line); column++) {
      double mark = segments.start(column);
      next = Math.min(end, next) < mark && mark < Math.max(end, next) ? mark : next;
    }
    return next;
  }

  /**
   * What a line at this exposure adds to the bound, with the part of each count that it was spared.
   */
  private double rise(int line, double exposure) {
    double rise = 0;
    for (int column = segments.first(line); column < segments.end(line); column++) {
      double slope = bound.slopes()[column];
      double favoured = slope > 0 ? box.min()[line] : box.max()[line];
      rise += slope * (segments.at(column, exposure) - segments.at(column, favoured));
    }
    rise *= relaxation.program().unit();
    List<CountRow> counts = relaxation.counts();
    for (int k = 0; k < counts.size(); k++) {
      CountRow row = counts.get(k);
      if (exposure != row.count().from()[line]) {
        rise += countPrices[k] * row.count().weights()[line] * (1 - row.share(line, exposure));
      }
    }
    return rise;
  }
}
