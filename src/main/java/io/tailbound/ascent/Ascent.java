package io.tailbound.ascent;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Minimises a sum of terms over a box by the proximal method of multipliers. Each round minimises
 * the augmented Lagrangian by Newton's method, takes an ascent step in every multiplier, and raises
 * the penalty parameter. It stops once the sides hold and the duality gap is closed.
 */
public final class Ascent {
  /** The error that ends the ascent. It is a little above the rounding of sums of order 1. */
  public static final double PRECISE = 5e-13;

  /** An error that will do once it has stopped falling. It grows the longer the error stalls. */
  private static final double GOOD_ENOUGH = 2e-11;

  /** The gap is measured over this many times the size of each variable. */
  private static final double GAP_RADIUS = 3;

  /** A slope this small is taken for rounding, and is measured over the variable's size alone. */
  private static final double FLAT_SLOPE = 1e-10;

  /** The penalty parameter triples each round, up to where it would magnify rounding into 1e-8. */
  private static final double PENALTY_GROWTH = 3;

  private static final double MAX_PENALTY = 1e8;

  /** About three times the rounds in which the penalty parameter reaches its maximum. */
  private static final int MAX_ROUNDS = 60;

  /**
   * Multipliers grow without end when the sides conflict. One of this size raises the suspicion.
   */
  private static final double SUSPECT_MULTIPLIER = 1e3;

  private final List<Term> terms;
  private final Box box;
  private final double[] point;
  private final BooleanSupplier expired;

  /**
   * Where the ascent stands.
   *
   * @param value the sum of the terms' costs
   * @param breach the furthest that a term lies outside its sides
   * @param bound the least value of the Lagrangian near the point
   * @param penalty the last penalty parameter, from which a further run can go on
   */
  public record Outcome(double[] point, double value, double breach, double bound, double penalty) {
    /** The larger of the breach and the relative duality gap. */
    public double error() {
      return Math.max(breach, Math.abs(value - bound) / Math.max(1, Math.abs(value)));
    }
  }

  /** The box must be finite. */
  public Ascent(List<Term> terms, Box box, double[] start, BooleanSupplier expired) {
    this.terms = terms;
    this.box = box;
    this.expired = expired;
    point = box.clamp(start);
  }

  /**
   * Goes on from where it stands, until its error is within the precision.
   *
   * @param firstPenalty about one over the distance that the hinges' arguments will move
   * @param stopAtConflict whether to give up early when the sides seem to conflict
   */
  public Outcome run(double firstPenalty, double precision, boolean stopAtConflict) {
    List<Piece> pieces = new ArrayList<>(terms);
    pieces.add(new Proximal(point.length));
    Newton newton = new Newton(pieces, box, point, expired);
    double penalty = firstPenalty;
    double lastError = 1;
    double lastBreach = Double.POSITIVE_INFINITY;
    int stalls = 0;
    for (int round = 1; ; round++) {
      for (Piece piece : pieces) {
        piece.restart(point, penalty);
      }
      // The inner problem needs to be only a little more precise than the outer one is so far.
      newton.minimise(Math.max(precision / 50, Math.min(0.1 / penalty, lastError / 30)));
      Outcome outcome = updateMultipliers(penalty);
      double error = outcome.error();
      stalls = error > lastError / 2 ? stalls + 1 : 0;
      boolean conflict =
          outcome.breach > lastBreach * 0.9 && largestMultiplier() > SUSPECT_MULTIPLIER;
      if (error <= precision
          || (stalls >= 2 && error <= GOOD_ENOUGH * Math.pow(stalls / 2.0, 2))
          || (stopAtConflict && conflict)
          || round == MAX_ROUNDS
          || expired.getAsBoolean()) {
        return outcome;
      }
      lastError = Math.min(error, 1);
      lastBreach = outcome.breach;
      penalty = Math.min(penalty * PENALTY_GROWTH, MAX_PENALTY);
    }
  }

  private double largestMultiplier() {
    return terms.stream().mapToDouble(term -> Math.abs(term.multiplier())).max().orElse(0);
  }

  private Outcome updateMultipliers(double penalty) {
    double[] slopes = new double[point.length];
    terms.forEach(term -> term.addGradient(slopes));
    double value = 0;
    double lagrangian = 0;
    double breach = 0;
    for (Term term : terms) {
      term.update(point);
      value += term.cost();
      lagrangian += term.lagrangian();
      breach = Math.max(breach, term.breach());
    }
    return new Outcome(point.clone(), value, breach, lagrangian - fall(slopes), penalty);
  }

  /** How far an affine function with these slopes can fall near the point, within the box. */
  private double fall(double[] slopes) {
    double flat = FLAT_SLOPE * Math.max(1, largestMultiplier());
    double fall = 0;
    for (int v = 0; v < point.length; v++) {
      double slope = Math.abs(slopes[v]);
      double radius = (slope <= flat ? 1 : GAP_RADIUS) * Math.max(1, Math.abs(point[v]));
      fall += slope * Math.min(box.room(v, point[v], -slopes[v]), radius);
    }
    return fall;
  }
}
