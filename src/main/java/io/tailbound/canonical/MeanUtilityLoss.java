package io.tailbound.canonical;

import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.ScanSums;
import io.tailbound.scan.UtilitySums;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The mean over the scenarios of a utility's loss, at the mix's result. */
public record MeanUtilityLoss(Utility utility) implements Figure {
  /** Wealth must stay above this share of itself, since a utility is undefined at ruin. */
  public static final double RUIN_MARGIN = 1e-8;

  /** A slope that vanishes from below this has underflowed: it never truly reaches 0. */
  private static final double UNDERFLOW = 1e-150;

  /** The utility of a problem that has none. Its loss is 0 everywhere. */
  public static final Utility NONE = new Indifference();

  private record Indifference() implements Utility {
    @Override
    public double loss(double result) {
      return 0;
    }

    @Override
    public double slope(double result) {
      return 0;
    }

    @Override
    public double curvature(double result) {
      return 0;
    }
  }

  /** The loss per unit of money, at a result of 0. It is 1 for every built-in utility. */
  private double lossPerMoney() {
    double steepness = utility.ruin() < 0 ? Math.abs(utility.slope(0)) : 0;
    return steepness > 0 && Double.isFinite(steepness) ? steepness : 1;
  }

  /** The risk tolerance at a result of 0, in money: minus the slope over the curvature. */
  public double riskTolerance() {
    double tolerance = utility.ruin() < 0 ? -utility.slope(0) / utility.curvature(0) : 0;
    return tolerance > 0 ? tolerance : Double.POSITIVE_INFINITY;
  }

  /** Whether every gain lowers the loss, as opposed to none beyond some target. */
  public boolean neverSaturates() {
    double before = Double.NEGATIVE_INFINITY;
    for (double result = 1e-30; result < 1e100; result *= 2) {
      double slope = result > utility.ruin() ? utility.slope(result) : before;
      if (!(slope < 0)) {
        return slope == 0 && before > -UNDERFLOW;
      }
      before = slope;
    }
    return true;
  }

  @Override
  public double size(int line, ColumnStatistics statistics) {
    return lossPerMoney() * statistics.magnitude(line);
  }

  @Override
  public double bendsAt() {
    return lossPerMoney() * riskTolerance();
  }

  /** Known at the anchor, and for any mix if every row was kept. */
  @Override
  public @Nullable Computed value(double[] exposures, double threshold, ScanSums sums) {
    UtilitySums found = sums.utility();
    double loss = found.loss();
    double steepness = found.steepness();
    if (!found.isAnchor(exposures)) {
      if (!found.rows().isWhole()) {
        return null;
      }
      double[] results = found.rows().results(exposures);
      if (!Arrays.stream(results).allMatch(result -> result > utility.ruin())) {
        return new Computed(Double.POSITIVE_INFINITY, 0, 0);
      }
      double[] weights = found.rows().weights();
      loss = Kernels.dot(weights, Arrays.stream(results).map(utility::loss).toArray());
      steepness = -Kernels.dot(weights, Arrays.stream(results).map(utility::slope).toArray());
    }
    double weight = sums.statistics().weight();
    double money = terms(exposures, sums.statistics()) / lossPerMoney();
    return new Computed(loss / weight, (Math.abs(loss) + Math.abs(steepness) * money) / weight, 0);
  }

  /**
   * A convex loss lies above each of its tangents. The scan has summed one for every scenario, and
   * those of the kept rows are replaced.
   *
   * @param points for each kept row, the result at which to take its tangent
   */
  @Override
  public @Nullable Minorant minorant(double[] points, ScanSums sums) {
    if (!Arrays.stream(points).allMatch(point -> point > utility.ruin())) {
      return null;
    }
    UtilitySums found = sums.utility();
    Sample rows = found.rows();
    double weight = sums.statistics().weight();
    Tangents tangents = new Tangents(utility, rows.width());
    if (!rows.isWhole()) {
      tangents.addSums(found, 1 / weight);
      tangents.addRows(rows, found.tangentPoints(), -1 / weight);
    }
    tangents.addRows(rows, points, 1 / weight);
    double steepness = Math.max(1, tangents.steepness / lossPerMoney());
    double[] terms =
        Arrays.stream(sizes(sums.statistics())).map(size -> steepness * size).toArray();
    return new Minorant(tangents.constant, tangents.slopes, tangents.constantTerms, terms);
  }

  /** A running sum of tangents, loss(p) + slope(p) * (row . exposures - p). */
  private static final class Tangents {
    private final Utility utility;
    private final double[] slopes;
    private double constant;
    private double constantTerms;
    private double steepness;

    Tangents(Utility utility, int lines) {
      this.utility = utility;
      slopes = new double[lines];
    }

    void addSums(UtilitySums sums, double factor) {
      constant += factor * sums.intercept();
      constantTerms += Math.abs(factor * sums.intercept());
      steepness += Double.isFinite(sums.steepness()) ? Math.abs(factor * sums.steepness()) : 0;
      Kernels.addScaled(factor, sums.slopes(), slopes, slopes.length);
    }

    void addRows(Sample rows, double[] points, double factor) {
      double[] factors = new double[points.length];
      for (int row = 0; row < points.length; row++) {
        double loss = factor * rows.weights()[row] * utility.loss(points[row]);
        double slope = factor * rows.weights()[row] * utility.slope(points[row]);
        constant += loss - slope * points[row];
        constantTerms += Math.abs(loss) + Math.abs(slope * points[row]);
        steepness += Math.copySign(slope, factor);
        factors[row] = slope;
      }
      rows.addRows(factors, slopes);
    }
  }
}
