package io.tailbound.ascent;

import io.tailbound.linalg.Algebra;
import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Minimises a sum of pieces over a box by the projected Newton method (Bertsekas, 1982). Variables
 * that rest on a side of the box stay out of the linear system.
 */
final class Newton {
  /**
   * The diagonal is first raised by this share, which is about the rounding of the factorisation.
   */
  private static final double LEAST_RIDGE = 1e-15;

  /**
   * A gradient below NOISE that this many steps in a row have failed to halve is taken for
   * rounding. The threshold rises with the cube of the number of failures.
   */
  private static final int PATIENCE = 4;

  private static final double NOISE = 1e-11;

  /**
   * If a Newton step crosses the sides of more variables than this plus a quarter of all, they are
   * found at once by {@link BoxStep}, and not one by one.
   */
  private static final int FEW_CROSSINGS = 3;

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
      LineSearch.End end = step(gradient, release ? movable : inside);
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

  private LineSearch.End step(double[] gradient, int[] candidates) {
    Hessian hessian = new Hessian(point.length, candidates);
    pieces.forEach(piece -> piece.addCurvature(hessian));
    double[] direction = withoutBlocked(hessian, candidates, gradient);
    long crossings =
        Arrays.stream(candidates)
            .filter(v -> box.room(v, point[v], direction[v]) < Math.abs(direction[v]))
            .count();
    if (crossings > FEW_CROSSINGS + candidates.length / 4) {
      LineSearch.End end = search.follow(withinBox(hessian, candidates, gradient, direction));
      if (end != LineSearch.End.STUCK) {
        // The step weighed every side, so none is still being settled onto.
        return LineSearch.End.INSIDE;
      }
    }
    return search.follow(direction);
  }

  private double[] withinBox(Hessian hessian, int[] free, double[] gradient, double[] newtonStep) {
    double radius = 2 * largest(newtonStep, free);
    double[] min =
        Arrays.stream(free).mapToDouble(v -> Math.max(box.min()[v] - point[v], -radius)).toArray();
    double[] max =
        Arrays.stream(free).mapToDouble(v -> Math.min(box.max()[v] - point[v], radius)).toArray();
    return scatter(
        new BoxStep(hessian.part(free, 1 + LEAST_RIDGE), Kernels.gather(gradient, free), min, max)
            .solve(),
        free);
  }

  /** The Newton step, solved again without the variables that it would push out of the box. */
  private double[] withoutBlocked(Hessian hessian, int[] free, double[] gradient) {
    double[] newtonStep = solve(hessian, free, gradient);
    int[] kept =
        Arrays.stream(free).filter(v -> box.room(v, point[v], newtonStep[v]) > 0).toArray();
    return kept.length == free.length ? newtonStep : withoutBlocked(hessian, kept, gradient);
  }

  /** A step that rounding has spoilt becomes none. */
  private double[] scatter(double[] step, int[] free) {
    double[] direction = new double[point.length];
    if (Arrays.stream(step).allMatch(Double::isFinite)) {
      for (int k = 0; k < free.length; k++) {
        direction[free[k]] = step[k];
      }
    }
    return direction;
  }

  private double[] solve(Hessian hessian, int[] free, double[] gradient) {
    double[] step = Arrays.stream(free).mapToDouble(v -> -gradient[v]).toArray();
    for (double ridge = LEAST_RIDGE; ridge < 1e3; ridge *= 30) {
      double[] factor = hessian.part(free, 1 + ridge);
      if (Algebra.factor(factor, free.length)) {
        Algebra.solve(factor, free.length, step);
        break;
      }
    }
    return scatter(step, free);
  }
}
