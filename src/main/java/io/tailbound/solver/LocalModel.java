package io.tailbound.solver;

import io.tailbound.linalg.Kernels;
import io.tailbound.problem.Utility;
import io.tailbound.scan.Anchor;
import io.tailbound.scan.AnchoredScan;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.Moments;
import io.tailbound.scan.Sample;
import io.tailbound.scan.ScanSums;
import io.tailbound.scan.TailSpec;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What one scan tells about the table around one anchor; or a small table, known everywhere. */
public final class LocalModel {
  private final ColumnStatistics totals;
  private final Sample overview;
  private final Map<Integer, TailModel> tails;
  private final @Nullable UtilityModel utility;
  private final @Nullable Anchor anchor;
  private final @Nullable Moments moments;

  private LocalModel(
      ColumnStatistics totals,
      Sample overview,
      Map<Integer, TailModel> tails,
      @Nullable UtilityModel utility,
      @Nullable Anchor anchor,
      @Nullable Moments moments) {
    this.totals = totals;
    this.overview = overview;
    this.tails = tails;
    this.utility = utility;
    this.anchor = anchor;
    this.moments = moments;
  }

  static LocalModel of(AnchoredScan scan, AnchoredScan.Sums sums, int probe) {
    ScanSums own = sums.probes().get(probe);
    Map<Integer, TailModel> tails = new TreeMap<>();
    own.tails()
        .forEach(
            (tail, tailSums) ->
                tails.put(
                    tail,
                    TailModel.of(
                        scan.tails().get(tail),
                        tailSums,
                        own.anchor(),
                        tail,
                        scan.frame(),
                        sums.totals())));
    UtilityModel utility =
        own.utility() == null || scan.utility() == null
            ? null
            : new UtilityModel(
                scan.utility(),
                own.utility().curved(),
                sums.totals().weight(),
                own.utility(),
                own.anchor());
    return new LocalModel(
        sums.totals(), sums.overview(), tails, utility, own.anchor(), own.moments());
  }

  /** Takes a sample's rows, at their weights, as a whole table of so many scenarios. */
  static LocalModel ofTable(
      List<TailSpec> specs, @Nullable Utility utility, Sample sample, long scenarios) {
    Sample table = sample.asTable(sample.weights());
    ColumnStatistics totals = ColumnStatistics.of(table, scenarios);
    Map<Integer, TailModel> tails = new TreeMap<>();
    for (int tail = 0; tail < specs.size(); tail++) {
      tails.put(tail, TailModel.ofTable(specs.get(tail), table, totals));
    }
    UtilityModel model =
        utility == null ? null : new UtilityModel(utility, table, totals.weight(), null, null);
    return new LocalModel(totals, table, tails, model, null, null);
  }

  public ColumnStatistics totals() {
    return totals;
  }

  /** A sample of the whole table, with extra weight on its tails. */
  public Sample overview() {
    return overview;
  }

  public TailModel tail(int tail) {
    return Objects.requireNonNull(tails.get(tail));
  }

  public UtilityModel utility() {
    return Objects.requireNonNull(utility);
  }

  /** Null for a table that is all in memory. */
  public @Nullable Anchor anchor() {
    return anchor;
  }

  /** At the anchor; null with it. */
  public @Nullable Moments moments() {
    return moments;
  }

  /** Where the anchor was far off, the overview is the better guide to the next one. */
  LocalModel bestGuide(CanonicalProblem goal) {
    boolean noisy = tails.values().stream().anyMatch(TailModel::isNoisy);
    return noisy ? ofTable(goal.tails(), goal.utility(), overview, totals.scenarios()) : this;
  }

  /** The anchor for a scan at this mix, with this survey's best guess at each threshold. */
  Anchor anchorAt(CanonicalProblem goal, double[] exposures) {
    double[] thresholds = new double[goal.tails().size()];
    double[] meanExcesses = new double[thresholds.length];
    Arrays.fill(thresholds, Double.NaN);
    for (int tail = 0; tail < thresholds.length; tail++) {
      if (goal.tracks(tail)) {
        int[] lines = goal.tails().get(tail).lines();
        TailRows.Estimate found = tail(tail).estimate().estimate(Kernels.gather(exposures, lines));
        double size = totals.size(exposures, lines);
        thresholds[tail] = found.threshold() + 0.0;
        meanExcesses[tail] = Math.max(found.cvar() - found.threshold(), size > 0 ? size / 10 : 1);
      }
    }
    double floor = goal.utility() == null ? Double.NaN : utility().floorFor(exposures);
    return new Anchor(exposures, thresholds, meanExcesses, floor);
  }
}
