package io.tailbound.solver;

import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.Sample;
import io.tailbound.scan.UtilitySums;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A model of a utility's mean loss: the exact loss of some rows, and the anchor's tangent for the
 * rest. With each row at its own weight it lies below the true mean loss of every mix.
 */
public final class UtilityModel {
  /** How many times steeper than the mean a tangent may be before rounding would spoil its sum. */
  private static final double STEEPEST_TANGENT = 1e4;

  private final SoftUtility soft;
  private final Sample rows;
  private final double tableWeight;
  private final @Nullable UtilitySums sums;
  private final @Nullable Anchor anchor;

  /** The mean loss constant + linear . exposures + the sum of weights * loss(row's result). */
  record Form(double constant, double[] linear, double[] weights) {}

  UtilityModel(
      Utility utility,
      Sample rows,
      double tableWeight,
      @Nullable UtilitySums sums,
      @Nullable Anchor anchor) {
    this.soft = SoftUtility.of(utility);
    this.rows = rows;
    this.tableWeight = tableWeight;
    this.sums = sums;
    this.anchor = anchor;
  }

  SoftUtility soft() {
    return soft;
  }

  /** The utility, safe to call on any result. */
  public Utility utility() {
    return soft;
  }

  public Sample rows() {
    return rows;
  }

  Form form(boolean relaxed) {
    double[] weights =
        Arrays.stream(relaxed ? rows.own() : rows.weights()).map(w -> w / tableWeight).toArray();
    int width = rows.width();
    double[] linear = new double[width];
    if (sums == null || anchor == null || rows.isWhole()) {
      return new Form(0, linear, weights);
    }
    double constant = sums.intercept() / tableWeight;
    Kernels.addScaled(1 / tableWeight, sums.slopes(), linear, width);
    double[] results = rows.results(anchor.exposures());
    for (int row = 0; row < results.length; row++) {
      double at = Math.max(results[row], anchor.utilityFloor());
      double slope = weights[row] * soft.slope(at);
      constant -= weights[row] * soft.loss(at) - slope * at;
      for (int line = 0; line < width; line++) {
        linear[line] -= slope * rows.values()[row * width + line];
      }
    }
    return new Form(constant, linear, weights);
  }

  /**
   * How much the mean loss falls per unit added to every result: exact for a measured mix, else an
   * estimate.
   */
  public double meanSteepness(double[] exposures) {
    if (sums != null
        && isAnchor(exposures)
        && sums.steepness() > 0
        && sums.steepness() < SoftUtility.STEEPEST) {
      return Math.max(sums.steepness() / tableWeight, 1 / SoftUtility.STEEPEST);
    }
    double[] results = rows.results(exposures);
    double sum = 0;
    for (int row = 0; row < results.length; row++) {
      sum += rows.weights()[row] * Math.abs(soft.slope(results[row]));
    }
    return Math.max(sum / tableWeight, 1 / SoftUtility.STEEPEST);
  }

  private boolean isAnchor(double[] exposures) {
    return anchor != null && Arrays.equals(exposures, anchor.exposures());
  }

  double floorFor(double[] exposures) {
    double steepest = Math.min(STEEPEST_TANGENT * meanSteepness(exposures), SoftUtility.STEEPEST);
    return SoftUtility.floor(soft.utility(), steepest);
  }

  /** The exact mean loss, which is infinite at ruin; NaN where it is not known. */
  double measure(double[] exposures) {
    Utility utility = soft.utility();
    if (sums != null && isAnchor(exposures)) {
      return sums.loss() / tableWeight;
    }
    if (!rows.isWhole()) {
      return Double.NaN;
    }
    double[] losses = rows.results(exposures);
    Arrays.setAll(
        losses,
        row -> losses[row] > utility.ruin() ? utility.loss(losses[row]) : Double.POSITIVE_INFINITY);
    return Kernels.dot(losses, rows.own()) / tableWeight;
  }
}
