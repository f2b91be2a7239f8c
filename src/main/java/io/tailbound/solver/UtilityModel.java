package io.tailbound.solver;

import io.tailbound.ascent.DenseRows;
import io.tailbound.ascent.Hinges;
import io.tailbound.ascent.SmoothTerm;
import io.tailbound.canonical.UtilityCheck;
import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.scan.Sample;
import io.tailbound.scan.UtilitySums;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The local model of a utility's mean loss: the exact loss of the kept rows, and the anchor's
 * tangent for the rest. With each row at its own weight it lies below the true mean loss of every
 * mix.
 */
public final class UtilityModel implements FigureModel {
  /** How many times steeper than the mean a tangent may be before rounding would spoil its sum. */
  private static final double STEEPEST_TANGENT = 1e4;

  /** A mean steepness above this is within a few steps of overflow. */
  private static final double OVERFLOWING = SoftUtility.STEEPEST * 1e-12;

  private final SoftUtility soft;
  private final UtilitySums sums;
  private final Sample rows;
  private final double tableWeight;

  UtilityModel(Utility utility, UtilitySums sums, double tableWeight) {
    this.sums = sums;
    this.tableWeight = tableWeight;
    soft = SoftUtility.of(utility);
    rows = sums.rows();
  }

  /** The utility, safe to call on any result. */
  public Utility utility() {
    return soft;
  }

  public Sample rows() {
    return rows;
  }

  @Override
  public Modelled at(double[] exposures, Weighting weighting) {
    double[] results = rows.results(exposures);
    UtilityCheck.check(soft.utility(), results);
    double[] weights = Arrays.stream(weighting.of(rows)).map(w -> w / tableWeight).toArray();
    // The rest is the sum of all scenarios' tangents, less those of the rows that are modelled.
    double constant = rows.isWhole() ? 0 : sums.intercept() / tableWeight;
    double[] linear = new double[rows.width()];
    if (!rows.isWhole()) {
      Kernels.addScaled(1 / tableWeight, sums.slopes(), linear, linear.length);
      double[] points = sums.tangentPoints();
      double[] factors = new double[points.length];
      for (int row = 0; row < points.length; row++) {
        double slope = weights[row] * soft.slope(points[row]);
        constant -= weights[row] * soft.loss(points[row]) - slope * points[row];
        factors[row] = -slope;
      }
      rows.addRows(factors, linear);
    }
    double[] losses = Arrays.stream(results).map(soft::loss).toArray();
    double value = constant + Kernels.dot(linear, exposures) + Kernels.dot(weights, losses);
    return new Modelled() {
      @Override
      public double value() {
        return value;
      }

      @Override
      public Function<double[], Tangent> tangents() {
        // The loss has no sides, so only its slopes matter.
        return mix -> new Tangent(0, slopes(linear, weights, rows.results(mix)));
      }

      @Override
      public Block block(ScaledProgram.Slot slot) {
        return new Tangents(
            term(linear, weights, slot), soft.floor(), at -> slopes(linear, weights, at));
      }
    };
  }

  /** The slope in every line, with each row at this result. */
  private double[] slopes(double[] linear, double[] weights, double[] results) {
    double[] factors = new double[results.length];
    Arrays.setAll(factors, row -> weights[row] * soft.slope(results[row]));
    double[] slopes = linear.clone();
    rows.addRows(factors, slopes);
    return slopes;
  }

  private SmoothTerm term(double[] linear, double[] weights, ScaledProgram.Slot slot) {
    int[] lines = slot.lines().lines();
    double[] units = Kernels.gather(slot.exposureUnits(), lines);
    int[] variables = IntStream.range(0, lines.length).toArray();
    int[] all = IntStream.range(0, rows.size()).toArray();
    Hinges parts =
        new Hinges(
            variables,
            0,
            Arrays.stream(variables)
                .mapToDouble(v -> linear[lines[v]] * units[v] / slot.unit())
                .toArray(),
            new DenseRows(rows.columns(all, lines, new double[lines.length], units)),
            rows.results(slot.lines().held()),
            weights);
    return new SmoothTerm(parts, soft.scaled(slot.unit()));
  }

  private record Tangents(SmoothTerm term, double floor, UnaryOperator<double[]> slopesAt)
      implements Block {
    @Override
    public double[] duals() {
      return Arrays.stream(term.arguments()).map(result -> Math.max(result, floor)).toArray();
    }

    @Override
    public double[] slopes() {
      return slopesAt.apply(term.arguments());
    }
  }

  /** The loss is infinite at ruin. */
  @Override
  public @Nullable ExactFigure exact(double[] exposures) {
    double[] noGradient = new double[exposures.length];
    if (sums.isAnchor(exposures)) {
      return ExactFigure.of(sums.loss() / tableWeight, noGradient);
    }
    if (!rows.isWhole()) {
      return null;
    }
    Utility utility = soft.utility();
    double[] losses =
        Arrays.stream(rows.results(exposures))
            .map(
                result -> result > utility.ruin() ? utility.loss(result) : Double.POSITIVE_INFINITY)
            .toArray();
    return ExactFigure.of(Kernels.dot(losses, rows.weights()) / tableWeight, noGradient);
  }

  /**
   * The mean marginal utility: how much the mean loss falls per unit added to every result. It is
   * exact for a mix that has been evaluated, and otherwise an estimate.
   */
  public double meanSteepness(double[] exposures) {
    double sum = sums.steepness();
    if (!(sums.isAnchor(exposures) && sum > 0 && sum < SoftUtility.STEEPEST)) {
      double[] slopes =
          Arrays.stream(rows.results(exposures)).map(soft::slope).map(Math::abs).toArray();
      sum = Kernels.dot(slopes, rows.importanceWeights());
    }
    return Math.max(sum / tableWeight, 1 / SoftUtility.STEEPEST);
  }

  boolean overflowsAt(double[] exposures) {
    return meanSteepness(exposures) > OVERFLOWING;
  }

  /** The least result at which a scan at this mix should take a tangent. */
  double floorFor(double[] exposures) {
    double steepest = Math.min(STEEPEST_TANGENT * meanSteepness(exposures), SoftUtility.STEEPEST);
    return SoftUtility.floor(soft.utility(), steepest);
  }
}
