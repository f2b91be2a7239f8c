package io.tailbound.ascent;

import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.SymmetricMatrix;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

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
    return Kernels.where(point.length, wanted);
  }

  private static double largest(double[] values, int[] positions) {
    double largest = 0;
    for (int position : positions) {
      largest = Math.max(largest, Math.abs(values[position]));
    }
    return largest;
  }

  private LineSearch.End step(double[] gradient, int[] candidates) {
    Hessian hessian =
        new Hessian(point.length, candidates, pieces.stream().mapToInt(Piece::rank).sum());
    pieces.forEach(piece -> piece.addCurvature(hessian));
    SymmetricMatrix matrix = hessian.matrix();
    double[] direction = withoutBlocked(matrix, candidates, gradient);
    int crossings = 0;
    for (int v : candidates) {
      crossings += box.room(v, point[v], direction[v]) < Math.abs(direction[v]) ? 1 : 0;
    }
    if (crossings > FEW_CROSSINGS + candidates.length / 4) {
      LineSearch.End end = search.follow(withinBox(matrix, candidates, gradient, direction));
      if (end != LineSearch.End.STUCK) {
        // The step weighed every side, so none is still being settled onto.
        return LineSearch.End.INSIDE;
      }
    }
    return search.follow(direction);
  }

  private double[] withinBox(
      SymmetricMatrix hessian, int[] free, double[] gradient, double[] newtonStep) {
    double radius = 2 * largest(newtonStep, free);
    double[] min = new double[free.length];
    double[] max = new double[free.length];
    for (int k = 0; k < free.length; k++) {
      min[k] = Math.max(box.min()[free[k]] - point[free[k]], -radius);
      max[k] = Math.min(box.max()[free[k]] - point[free[k]], radius);
    }
    double[] ridge = ridge(hessian, LEAST_RIDGE);
    return scatter(
        new BoxStep(hessian, ridge, Kernels.gather(gradient, free), min, max).solve(), free);
  }

  /** The Newton step, solved again without the variables that it would push out of the box. */
  private double[] withoutBlocked(SymmetricMatrix hessian, int[] free, double[] gradient) {
    double[] newtonStep = solve(hessian, free, gradient);
    int[] kept =
        Kernels.where(free.length, k -> box.room(free[k], point[free[k]], newtonStep[free[k]]) > 0);
    return kept.length == free.length
        ? newtonStep
        : withoutBlocked(hessian.part(kept), Kernels.gather(free, kept), gradient);
  }

  /** A step that rounding has spoilt becomes none. */
  private double[] scatter(double[] step, int[] free) {
    double[] direction = new double[point.length];
    for (int k = 0; k < free.length; k++) {
      if (!Double.isFinite(step[k])) {
        return new double[point.length];
      }
      direction[free[k]] = step[k];
    }
    return direction;
  }

  private double[] solve(SymmetricMatrix hessian, int[] free, double[] gradient) {
    double[] step = Kernels.gather(gradient, free);
    Kernels.affine(0, -1, step, step, step.length);
    for (double share = LEAST_RIDGE; share < 1e3; share *= 30) {
      SymmetricMatrix.Factor factor = hessian.factor(ridge(hessian, share));
      if (factor != null) {
        factor.solve(step);
        break;
      }
    }
    return scatter(step, free);
  }

  private static double[] ridge(SymmetricMatrix hessian, double share) {
    double[] ridge = new double[hessian.size()];
    for (int k = 0; k < ridge.length; k++) {
      ridge[k] = share * hessian.diagonal(k);
    }
    return ridge;
  }
}
