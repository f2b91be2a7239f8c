package io.tailbound.solver;

import io.tailbound.linalg.Kernels;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import io.tailbound.scan.TailSums;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the driver knows of one tail after a scan, and for which mixes that knowledge is exact. */
public final class TailModel {
  /** 10 * (1 - 0.9) is just under 1, yet ten scenarios have one in their tail at 0.9. */
  private static final double QUANTILE_SLACK = 1e-12;

  /** Relative to the book's size: a change this small does not part tied scenarios. */
  private static final double UNSPLIT = 2e-11;

  private static final double MOST_TIE_GROWTH = 4;

  private final int[] lines;
  private final ColumnStatistics frame;
  private final ColumnStatistics totals;
  private final double[] anchorExposures;
  private final double anchorThreshold;
  private final boolean[] varies;
  private final double[] counts;
  private final double[] norms;
  private final TailRows relaxation;
  private final TailRows estimate;
  private final boolean noisy;

  private TailModel(
      TailSpec spec,
      ColumnStatistics frame,
      ColumnStatistics totals,
      DistinctRows distinct,
      double[] aboveSums,
      double aboveWeight,
      double[] anchorExposures,
      double anchorThreshold,
      boolean[] varies) {
    this.lines = spec.lines();
    this.frame = frame;
    this.totals = totals;
    this.anchorExposures = anchorExposures;
    this.anchorThreshold = anchorThreshold;
    this.varies = varies;
    Sample rows = distinct.rows();
    counts = distinct.counts();
    double tailWeight = spec.isWorstCase() ? 1 : (1 - spec.alpha()) * totals.weight();
    double slack = spec.isWorstCase() ? -0.5 : QUANTILE_SLACK * totals.weight();
    relaxation =
        new TailRows(rows, new double[rows.size()], aboveSums, aboveWeight, tailWeight, slack)
            .reweighted(rows.own());
    estimate = relaxation.reweighted(rows.weights());
    norms = norms(rows);
    noisy = aboveWeight > 2 * tailWeight && aboveError(rows, relaxation) > tailWeight / 4;
  }

  /** The frame is the one that the scan standardised by. */
  static TailModel of(
      TailSpec spec,
      TailSums sums,
      Anchor anchor,
      int tail,
      ColumnStatistics frame,
      ColumnStatistics totals) {
    boolean[] varies = new boolean[spec.lines().length];
    for (int k = 0; k < varies.length; k++) {
      varies[k] = sums.ties().varies(k);
    }
    return new TailModel(
        spec,
        frame,
        totals,
        DistinctRows.of(sums.near(), sums.ties().means(), sums.ties().counts()),
        sums.aboveSums(),
        sums.aboveWeight(),
        Kernels.gather(anchor.exposures(), spec.lines()),
        anchor.thresholds()[tail],
        varies);
  }

  /** The model of a table that is all in memory. */
  static TailModel ofTable(TailSpec spec, Sample table, ColumnStatistics totals) {
    Sample rows = table.select(spec.lines());
    if (spec.isWorstCase()) {
      rows = rows.asTable(Arrays.stream(rows.own()).map(Math::signum).toArray());
    }
    int width = rows.width();
    double[] none = new double[0];
    Sample noCells = new Sample(width, none, none, none, new boolean[0], rows.reach());
    return new TailModel(
        spec,
        totals,
        totals,
        DistinctRows.of(rows, noCells, none),
        new double[width],
        0,
        new double[width],
        0,
        new boolean[width]);
  }

  private double[] norms(Sample rows) {
    double[] centre = Kernels.gather(frame.mean(), lines);
    double[] scale = Arrays.stream(lines).mapToDouble(line -> 1 / frame.spread(line)).toArray();
    double[] values = rows.values();
    double[] result = new double[rows.size()];
    for (int row = 0; row < result.length; row++) {
      double norm = 1;
      for (int k = 0; k < lines.length; k++) {
        double score = (values[row * lines.length + k] - centre[k]) * scale[k];
        norm += score * score;
      }
      result[row] = norm;
    }
    return result;
  }

  /** How far the stand-ins above the threshold may misjudge the weight that they stand for. */
  private static double aboveError(Sample rows, TailRows relaxation) {
    double variance = 0;
    double missing = relaxation.restWeight();
    for (int row = 0; row < rows.size(); row++) {
      if (rows.above()[row]) {
        double extra = rows.weights()[row] - rows.own()[row];
        variance += rows.weights()[row] * extra;
        missing -= extra;
      }
    }
    return Math.max(Math.sqrt(variance), Math.abs(missing));
  }

  /** With stand-ins for the rows that were not kept: the best guess, which proves nothing. */
  public TailRows estimate() {
    return estimate;
  }

  /** With each row at its own weight: never above the true CVaR. */
  TailRows relaxation() {
    return relaxation;
  }

  double[] norms() {
    return norms;
  }

  /** Whether the anchor's threshold lay so far below the tail that the estimate is of no use. */
  boolean isNoisy() {
    return noisy;
  }

  /** The tail of a mix, or null if rows that were not kept may bear on it. */
  @Nullable ExactTail measure(double[] mix) {
    double[] exposures = Kernels.gather(mix, lines);
    if (Arrays.stream(exposures).allMatch(exposure -> exposure == 0)) {
      return new ExactTail(0, 0, new double[lines.length], 0, 0);
    }
    double size = totals.size(mix, lines);
    if (splitsTies(exposures, size)) {
      return null;
    }
    TailRows.Estimate found = relaxation.estimate(exposures);
    return staysWithinReach(exposures, found.threshold())
        ? allocate(found, TailSums.TIE * size)
        : null;
  }

  /**
   * A cell holds together while the lines in which its scenarios differ keep their proportions, and
   * do not grow so much that near ties come apart.
   */
  private boolean splitsTies(double[] exposures, double size) {
    int[] varying = IntStream.range(0, lines.length).filter(k -> varies[k]).toArray();
    double[] before = new double[varying.length];
    double[] after = new double[varying.length];
    Arrays.setAll(before, i -> anchorExposures[varying[i]] * totals.magnitude(lines[varying[i]]));
    Arrays.setAll(after, i -> exposures[varying[i]] * totals.magnitude(lines[varying[i]]));
    double length = Kernels.dot(before, before);
    double factor = length > 0 ? Kernels.dot(before, after) / length : 0;
    Kernels.addScaled(-factor, before, after, after.length);
    double[] anchor = new double[totals.mean().length];
    for (int k = 0; k < lines.length; k++) {
      anchor[lines[k]] = anchorExposures[k];
    }
    return Math.sqrt(Kernels.dot(after, after)) > UNSPLIT * size
        || Math.abs(factor) * totals.size(anchor, lines) > MOST_TIE_GROWTH * size;
  }

  /**
   * By Cauchy-Schwarz, a scenario keeps its side while the step is shorter than its distance.
   * Scaling the anchor changes no side, so only the angle between the two points counts.
   */
  private boolean staysWithinReach(double[] exposures, double threshold) {
    Sample rows = relaxation.rows();
    if (rows.isWhole()) {
      return true;
    }
    double[] before = standardised(anchorExposures, anchorThreshold);
    double[] after = standardised(exposures, threshold);
    double overlap = Kernels.dot(before, after);
    if (rows.size() == 0 || overlap <= 0) {
      return false;
    }
    Kernels.addScaled(-overlap / Kernels.dot(after, after), after, before, before.length);
    return Kernels.dot(before, before) < 0.999 * rows.reach();
  }

  private double[] standardised(double[] exposures, double threshold) {
    double[] point = new double[lines.length + 1];
    point[lines.length] = threshold;
    for (int k = 0; k < lines.length; k++) {
      point[k] = exposures[k] * frame.spread(lines[k]);
      point[lines.length] += exposures[k] * frame.mean()[lines[k]];
    }
    return point;
  }

  private @Nullable ExactTail allocate(TailRows.Estimate found, double tie) {
    Sample rows = relaxation.rows();
    int width = lines.length;
    double[] aboveSums = relaxation.restSums().clone();
    double[] tiedSums = new double[width];
    double above = relaxation.restWeight();
    double tied = 0;
    double tiedScenarios = 0;
    for (int row = 0; row < rows.size(); row++) {
      double excess = found.losses()[row] - found.threshold();
      if (excess >= -tie) {
        double weight = rows.own()[row];
        double[] sums = excess > tie ? aboveSums : tiedSums;
        above += excess > tie ? weight : 0;
        tied += excess > tie ? 0 : weight;
        tiedScenarios += excess > tie ? 0 : counts[row];
        for (int k = 0; k < width; k++) {
          sums[k] += weight * rows.values()[row * width + k];
        }
      }
    }
    double tailWeight = relaxation.tailWeight();
    double allowed = tailWeight + relaxation.slack();
    if (!rows.isWhole() && (above > allowed || above + tied <= allowed)) {
      // The quantile lies beyond the rows that were kept.
      return null;
    }
    double part = (tailWeight - above) / tied;
    double[] unitLosses = new double[width];
    Arrays.setAll(unitLosses, k -> -(aboveSums[k] + part * tiedSums[k]) / tailWeight);
    return new ExactTail(
        found.threshold(), found.cvar(), unitLosses, tiedScenarios, tied / tailWeight);
  }
}
