package io.tailbound.ascent;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Minimises along a direction, which bends along each side of the box that it meets. */
final class LineSearch {
  /** A point is good enough once this share of the first derivative is left. */
  private static final double FLAT = 0.02;

  private static final int MAX_PROBES = 200;

  private final List<Piece> pieces;
  private final Box box;
  private final double[] point;

  LineSearch(List<Piece> pieces, Box box, double[] point) {
    this.pieces = pieces;
    this.box = box;
    this.point = point;
  }

  /** How a search ended. */
  enum End {
    STUCK,
    INSIDE,
    MET_A_SIDE
  }

  /** Moves the point. The box must be finite. A distance of 1 is the Newton step. */
  End follow(double[] direction) {
    double[] meets = new double[point.length];
    Arrays.setAll(meets, v -> box.room(v, point[v], direction[v]) / Math.abs(direction[v]));
    List<Integer> order =
        IntStream.range(0, point.length)
            .filter(v -> direction[v] != 0)
            .boxed()
            .sorted(Comparator.comparingDouble(v -> meets[v]))
            .toList();
    pieces.forEach(piece -> piece.aim(direction));
    double travelled = 0;
    End end = End.STUCK;
    for (int variable : order) {
      double length = meets[variable] - travelled;
      double distance = length > 0 ? minimise(length) : 0;
      advance(direction, distance);
      if (distance < length) {
        return end == End.STUCK && distance > 0 ? End.INSIDE : end;
      }
      travelled = meets[variable];
      double component = direction[variable];
      point[variable] = component > 0 ? box.max()[variable] : box.min()[variable];
      pieces.forEach(piece -> piece.drop(variable, component));
      direction[variable] = 0;
      end = End.MET_A_SIDE;
    }
    return end;
  }

  private void advance(double[] direction, double distance) {
    if (distance > 0) {
      pieces.forEach(piece -> piece.advance(distance));
      Arrays.setAll(point, v -> box.clamp(v, point[v] + distance * direction[v]));
    }
  }

  private double derivative(double distance) {
    double sum = 0;
    for (Piece piece : pieces) {
      sum += piece.derivative(distance);
    }
    return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
  }

  private double minimise(double length) {
    double first = derivative(0);
    if (first >= 0) {
      return 0;
    }
    double flat = -FLAT * first;
    double low = 0;
    double atLow = first;
    double high = Math.min(1, length);
    double atHigh = derivative(high);
    while (atHigh < -flat && high < length) {
      low = high;
      atLow = atHigh;
      high = Math.min(4 * high, length);
      atHigh = derivative(high);
    }
    return atHigh <= flat ? high : findRoot(low, atLow, high, atHigh, flat);
  }

  /** The derivative is piecewise linear with narrow steep pieces, so secants alone would crawl. */
  private double findRoot(double from, double atFrom, double to, double atTo, double flat) {
    double low = from;
    double atLow = atFrom;
    double high = to;
    double atHigh = atTo;
    for (int probe = 0; probe < MAX_PROBES && high - low > Math.ulp(high); probe++) {
      double next = low + (high - low) * atLow / (atLow - atHigh);
      if (probe % 2 == 1 || !(next > low && next < high)) {
        next = high > 8 * low ? Math.max(Math.sqrt(low * high), high * 1e-3) : (low + high) / 2;
      }
      double atNext = derivative(next);
      if (Math.abs(atNext) <= flat) {
        return next;
      }
      if (atNext < 0) {
        low = next;
        atLow = atNext;
      } else {
        high = next;
        atHigh = atNext;
      }
    }
    return low;
  }
}
