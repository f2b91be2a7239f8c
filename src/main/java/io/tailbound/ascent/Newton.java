package io.tailbound.ascent;

import io.tailbound.scan.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Minimises a sum of pieces over a box. Variables that rest on a side stay out of the system. */
final class Newton {
  /**
   * The diagonal is first raised by this share, which is about the rounding of the factorisation.
   */
  private static final double LEAST_RIDGE = 1e-15;

  /**
   * Steps in a row that may fail to lower a tiny gradient before it is taken for noise. The longer
   * they fail, the larger the noise may be.
   */
  private static final int PATIENCE = 4;

  private static final double NOISE = 1e-11;

  private final List<Piece> pieces;
  private final Box box;
  private final double[] point;
  private final BooleanSupplier expired;
  private final LineSearch search;

  Newton(List<Piece> pieces, Box box, double[] point, BooleanSupplier expired) {
    this.pieces = pieces;
    this.box = box;
    this.point = point;
    this.expired = expired;
    search = new LineSearch(pieces, box, point);
  }

  /** Moves the point until no component of the projected gradient is above the tolerance. */
  void minimise(double tolerance) {
    boolean release = true;
    double least = Double.POSITIVE_INFINITY;
    int idle = 0;
    int maxSteps = 100 + 4 * point.length;
    for (int step = 0; step < maxSteps && !expired.getAsBoolean(); step++) {
      double[] gradient = new double[point.length];
      pieces.forEach(piece -> piece.addGradient(gradient));
      int[] movable = select(v -> box.room(v, point[v], -gradient[v]) > 0 || isInside(v));
      double size = largest(gradient, movable);
      idle = size < least / 2 ? 0 : idle + 1;
      least = Math.min(least, size);
      if (size <= tolerance
          || (idle >= PATIENCE && size < NOISE * Math.pow((double) idle / PATIENCE, 3))) {
        return;
      }
      // Freeing variables while others are still settling onto sides would zigzag.
      int[] inside = select(this::isInside);
      release |= largest(gradient, inside) <= size / 10;
      LineSearch.End end = search.follow(direction(gradient, release ? movable : inside));
      Ascent.steps++;
      if (end == LineSearch.End.STUCK && release) {
        return;
      }
      release = end != LineSearch.End.MET_A_SIDE;
    }
  }

  private boolean isInside(int variable) {
    return point[variable] > box.min()[variable] && point[variable] < box.max()[variable];
  }

  private int[] select(IntPredicate wanted) {
    return IntStream.range(0, point.length).filter(wanted).toArray();
  }

  private static double largest(double[] values, int[] positions) {
    double largest = 0;
    for (int position : positions) {
      largest = Math.max(largest, Math.abs(values[position]));
    }
    return largest;
  }

  /** The Newton step, solved again without the variables that it would push out of the box. */
  private double[] direction(double[] gradient, int[] candidates) {
    Hessian hessian = new Hessian(point.length, candidates);
    pieces.forEach(piece -> piece.addCurvature(hessian));
    int[] free = candidates;
    while (true) {
      double[] step = solve(hessian, free, gradient);
      double[] direction = new double[point.length];
      for (int k = 0; k < free.length; k++) {
        direction[free[k]] = -step[k];
      }
      int[] kept =
          Arrays.stream(free).filter(v -> box.room(v, point[v], direction[v]) > 0).toArray();
      if (kept.length == free.length) {
        return direction;
      }
      free = kept;
    }
  }

  private static double[] solve(Hessian hessian, int[] free, double[] gradient) {
    double[] step = Kernels.gather(gradient, free);
    for (double ridge = LEAST_RIDGE; ridge < 1e3; ridge *= 30) {
      double[] factor = hessian.part(free, 1 + ridge);
      Ascent.factors++;
      if (Algebra.factor(factor, free.length)) {
        Algebra.solve(factor, free.length, step);
        break;
      }
    }
    return Arrays.stream(step).allMatch(Double::isFinite) ? step : new double[free.length];
  }
}
