package io.tailbound.simulation;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.interpolation.DividedDifferenceInterpolator;

/**
 * A fast approximation of a costly smooth function, such as a quantile that takes a root search.
 *
 * <p>The range is cut into pieces of equal width. On each, a polynomial of degree 7 interpolates
 * the function at Chebyshev points. It is fitted when first needed, and checked against the
 * function. Outside the range, and on a piece that fails its check, the function itself is called.
 * A curve is not thread-safe.
 */
final class Curve implements DoubleUnaryOperator {
  /** The largest error allowed, relative to |value| + scale. It is far below any sampling error. */
  static final double TOLERANCE = 1e-10;

  private static final int TERMS = 8;
  private static final double[] UNFIT = {};

  /** Where a fit is checked, on a piece from -1 to 1. Chebyshev interpolation errs most there. */
  private static final double[] CHECKS = {-1, -Math.sqrt(0.5), 0, Math.sqrt(0.5), 1};

  private final DoubleUnaryOperator function;
  private final double from;
  private final double width;
  private final double piecesPerUnit;
  private final double scale;
  private final double[][] pieces;

  /** The scale is the size below which a value's error is measured absolutely. */
  Curve(DoubleUnaryOperator function, double from, double to, double width, double scale) {
    this.function = function;
    this.from = from;
    this.width = width;
    this.piecesPerUnit = 1 / width;
    this.scale = scale;
    this.pieces = new double[(int) Math.ceil((to - from) / width)][];
  }

  @Override
  public double applyAsDouble(double x) {
    double place = (x - from) * piecesPerUnit;
    if (!(place >= 0 && place < pieces.length)) {
      return function.applyAsDouble(x);
    }
    int piece = (int) place;
    double[] terms = pieces[piece];
    if (terms == null) {
      terms = fit(piece);
      pieces[piece] = terms;
    }
    return terms.length == TERMS
        ? polynomial(terms, 2 * (place - piece) - 1)
        : function.applyAsDouble(x);
  }

  private double[] fit(int piece) {
    double[] points = new double[TERMS];
    double[] values = new double[TERMS];
    for (int i = 0; i < TERMS; i++) {
      points[i] = -StrictMath.cos(Math.PI * (i + 0.5) / TERMS);
      values[i] = exact(piece, points[i]);
    }
    double[] terms =
        new DividedDifferenceInterpolator().interpolate(points, values).getCoefficients();
    for (double point : CHECKS) {
      double exact = exact(piece, point);
      double error = Math.abs(polynomial(terms, point) - exact);
      if (!(error <= TOLERANCE * (Math.abs(exact) + scale))) {
        return UNFIT;
      }
    }
    return terms;
  }

  private double exact(int piece, double point) {
    return function.applyAsDouble(from + width * (piece + (point + 1) / 2));
  }

  /** Evaluates by Estrin's scheme, which has half as many dependent steps as Horner's. */
  private static double polynomial(double[] c, double t) {
    double square = t * t;
    double high = (c[7] * t + c[6]) * square + (c[5] * t + c[4]);
    double low = (c[3] * t + c[2]) * square + (c[1] * t + c[0]);
    return high * (square * square) + low;
  }
}
