package io.tailbound.ascent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a sum of terms over a box by the proximal method of multipliers. Each round minimises
 * the augmented Lagrangian, then takes an ascent step in every multiplier. It stops on the gap
 * between the value and the bound that the multipliers prove.
 */
public final class Ascent {

  /** The error that ends the ascent; a little above the rounding of sums of order 1. */
  public static final double PRECISE = 5e-13;

  /** An error that will do once it stops falling; a little more, the longer it stalls. */
  private static final double GOOD_ENOUGH = 2e-11;

  /**
   * A slope this small is rounding. It is charged over the size of the point, since over an
   * infinite range it would void the bound. Linear programming codes do the same, at about 1e-7.
   */
  private static final double FLAT_SLOPE = 1e-10;

  /** Progress is judged over so many times the point's size. */
  private static final double NEAR = 3;

  private static final double MAX_STIFFNESS = 1e8;
  private static final double STIFFENING = 3;
  private static final int MAX_ROUNDS = 60;

  /** Multipliers grow without end when the terms conflict. */
  private static final double SUSPECT_MULTIPLIER = 1e3;

  private final List<HingeTerm> terms;
  private final @Nullable SmoothTerm smooth;
  private final Box box;
  private final Box fence;
  private final double[] point;
  private final BooleanSupplier expired;
  private final List<Piece> pieces;

  /**
   * Where the ascent stands.
   *
   * @param value of the terms; the smooth term's is apart, as it may dwarf them
   * @param bound no point of the box that the terms allow has a lower value
   * @param nearBound the same for points of the fence that are near this one
   * @param slopes of the Lagrangian: the multipliers of the box
   */
  public record Outcome(
      double[] point,
      double value,
      double smoothValue,
      double breach,
      double bound,
      double nearBound,
      double[] slopes,
      double stiffness) {
    public double error() {
      return Math.max(breach, Math.abs(value - nearBound) / Math.max(1, Math.abs(value)));
    }
  }

  /** The fence is a finite part of the box, which the search stays in. */
  public Ascent(
      List<HingeTerm> terms,
      @Nullable SmoothTerm smooth,
      Box box,
      Box fence,
      double[] start,
      BooleanSupplier expired) {
    this.terms = terms;
    this.smooth = smooth;
    this.box = box;
    this.fence = fence;
    this.expired = expired;
    point = new double[start.length];
    Arrays.setAll(point, v -> fence.clamp(v, start[v]));
    pieces = new ArrayList<>(terms);
    if (smooth != null) {
      pieces.add(smooth);
    }
  }

  /**
   * Goes on from where it stands.
   *
   * @param firstStiffness about one over the distance that the hinges' excesses will move
   * @param wary whether to give up early when the terms seem to conflict
   */
  public Outcome run(double firstStiffness, double precision, boolean wary) {
    List<Piece> all = new ArrayList<>(pieces);
    all.add(new Proximal(point.length));
    Newton newton = new Newton(all, fence, point, expired);
    double stiffness = firstStiffness;
    double lastError = 1;
    double lastBreach = Double.POSITIVE_INFINITY;
    int stalls = 0;
    for (int round = 1; ; round++) {
      for (Piece piece : all) {
        piece.restart(point, stiffness);
      }
      newton.minimise(Math.max(precision / 50, Math.min(0.1 / stiffness, lastError / 30)));
      Outcome outcome = update(stiffness);
      double error = outcome.error();
      stalls = error > lastError / 2 ? stalls + 1 : 0;
      boolean conflict =
          outcome.breach > lastBreach * 0.9 && largestMultiplier() > SUSPECT_MULTIPLIER;
      if (error <= precision
          || (stalls >= 2 && error <= GOOD_ENOUGH * Math.pow(stalls / 2.0, 2))
          || (wary && conflict)
          || round == MAX_ROUNDS
          || expired.getAsBoolean()) {
        return outcome;
      }
      lastError = Math.min(error, 1);
      lastBreach = outcome.breach;
      stiffness = Math.min(stiffness * STIFFENING, MAX_STIFFNESS);
    }
  }

  private double largestMultiplier() {
    return terms.stream().mapToDouble(term -> Math.abs(term.multiplier())).max().orElse(0);
  }

  private Outcome update(double stiffness) {
    double[] slopes = new double[point.length];
    pieces.forEach(piece -> piece.addGradient(slopes));
    double value = 0;
    double lagrangian = 0;
    double breach = 0;
    for (HingeTerm term : terms) {
      term.update(point);
      value += term.cost();
      lagrangian += term.lagrangian();
      breach = Math.max(breach, term.breach());
    }
    return new Outcome(
        point.clone(),
        value,
        smooth == null ? 0 : smooth.value(point),
        breach,
        lagrangian - fall(slopes, box, Double.POSITIVE_INFINITY),
        lagrangian - fall(slopes, fence, NEAR),
        slopes,
        stiffness);
  }

  /**
   * How far an affine function with these slopes can fall, within a region and a relative radius.
   */
  private double fall(double[] slopes, Box region, double radius) {
    double flat = FLAT_SLOPE * Math.max(1, largestMultiplier());
    double fall = 0;
    for (int v = 0; v < point.length; v++) {
      double slope = Math.abs(slopes[v]);
      double reach = (slope <= flat ? 1 : radius) * Math.max(1, Math.abs(point[v]));
      fall += slope * Math.min(region.room(v, point[v], -slopes[v]), reach);
    }
    return fall;
  }
}
