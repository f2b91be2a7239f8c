package io.tailbound.solver;

import io.tailbound.canonical.Cvar;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.ColumnStatistics;
import io.tailbound.scan.RunningResults;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSums;
import java.util.Arrays;
import java.util.Objects;

/** Gives tangents that are nowhere above a CVaR on the whole table, from some of the kept rows. */
public final class TailTangents {
  private final Cvar cvar;
  private final TailRows model;
  private final TailSums sums;
  private final ColumnStatistics statistics;
  private final RunningResults results;
  private double work;

  /** The model's rows must have their own weights. */
  TailTangents(Cvar cvar, TailRows model, TailSums scanned, ColumnStatistics statistics) {
    this.cvar = cvar;
    this.model = model;
    this.statistics = statistics;
    results = new RunningResults(model.rows());
    // These are the sums of a scan that had kept only the model's rows.
    double[] above = new double[size()];
    Arrays.setAll(above, row -> model.rows().above()[row] ? model.weights()[row] : 0);
    double weight = model.restWeight() + Kernels.sum(above, above.length);
    sums =
        new TailSums(
            model.rows(),
            new double[0],
            weight,
            model.sumsWith(above),
            scanned.mean(),
            scanned.coverage());
  }

  /** How many rows it looks at. */
  public int size() {
    return model.rows().size();
  }

  /** The slope in every line of the tangent at this mix. The tangent is 0 at the empty book. */
  public double[] slopesAt(double[] mix) {
    double[] own = Kernels.gather(mix, cvar.spec().lines());
    double[] losses = results.at(own);
    Kernels.affine(0, -1, losses, losses, losses.length);
    double[] inTail = model.inTail(model.quantile(own, losses));
    Sample rows = model.rows();
    int moved = Kernels.where(size(), row -> inTail[row] > 0 != rows.above()[row]).length;
    work =
        results.work() + 60.0 * size() + 3 * moved * rows.fill() * rows.width() + 20.0 * mix.length;
    return Objects.requireNonNull(cvar.minorant(inTail, sums, statistics)).slopes();
  }

  /** About how many multiplications the last tangent took. */
  public double work() {
    return work;
  }
}
