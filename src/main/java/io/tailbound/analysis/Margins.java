package io.tailbound.analysis;

import io.tailbound.inference.FreshEstimate;

/** The rules by which a limit's margin and its mix are brought to agree. */
final class Margins {
  /** Margins and mix depend on each other. They are settled when a margin moves by this share. */
  private static final double SETTLED = 0.03;

  /** Two estimates by resampling differ by chance alone, by up to so many standard errors. */
  private static final double CHANCE = 3;

  /** However noisy its estimate, a mix may lack no more than this share of its margin unwarned. */
  private static final double MOST_FORGIVEN = 1 / 3.0;

  private Margins() {}

  /** The margin that the mix will need once its limit has been tightened. */
  static double next(
      FreshEstimate estimate, int tail, double confidence, double max, boolean binds) {
    double margin = estimate.margin(tail, confidence);
    double figure = estimate.capped(tail);
    // A tighter limit shrinks the book, and its error with it.
    boolean scales = figure > 0 && max > 0 && (figure + margin > max || binds);
    return scales ? margin * max / (figure + margin) : margin;
  }

  static boolean isSettled(FreshEstimate estimate, int tail, double margin, double next) {
    return Math.abs(next - margin) <= leeway(estimate, tail, next);
  }

  /** Whether the room under a limit is less than its margin, by more than settling allows. */
  static boolean fallsShort(FreshEstimate estimate, int tail, double confidence, double room) {
    double margin = estimate.margin(tail, confidence);
    return margin > 0
        && room < margin - Math.min(2 * leeway(estimate, tail, margin), MOST_FORGIVEN * margin);
  }

  private static double leeway(FreshEstimate estimate, int tail, double margin) {
    return Math.max(SETTLED * margin, CHANCE * estimate.marginNoise(tail));
  }
}
