package io.tailbound.solver;

import io.tailbound.ascent.DenseRows;
import io.tailbound.ascent.HingeTerm;
import io.tailbound.ascent.Hinges;
import io.tailbound.linalg.Kernels;
import io.tailbound.linalg.Quickselect;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSpec;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The rows of a tail's model that the ascent works on. They are drawn as a scan draws its sample:
 * all of those near the threshold, and stand-ins for the rest.
 */
final class WorkingSet {
  private static final double STAND_INS = 0.7;

  /** Rows this close to the threshold, relative to the book's size, are always worked on. */
  private static final double TIED = 1e-9;

  private final TailRows model;
  private final TailRows.Estimate here;
  private final int[] rows;
  private final double[] weights;

  WorkingSet(
      TailRows model,
      double[] norms,
      TailRows.Estimate here,
      double size,
      int budget,
      SplittableRandom random) {
    this.model = model;
    this.here = here;
    int count = norms.length;
    double[] given = model.weights();
    if (count <= budget + budget / 2) {
      rows = IntStream.range(0, count).toArray();
      weights = given;
      return;
    }
    double unitWeight = Kernels.sum(model.rows().own(), count) / count / STAND_INS;
    double[] distances = new double[count];
    double[] priorities = new double[count];
    int tied = 0;
    for (int row = 0; row < count; row++) {
      double excess = here.losses()[row] - here.threshold();
      if (Math.abs(excess) <= TIED * size) {
        tied++;
      } else {
        distances[row] = excess * excess / norms[row];
        priorities[row] =
            distances[row] * Math.min(1, (1 - random.nextDouble()) * unitWeight / given[row]);
      }
    }
    double reach =
        Quickselect.smallest(priorities.clone(), count, Math.min(count - 1, tied + budget));
    rows = IntStream.range(0, count).filter(row -> priorities[row] <= reach).toArray();
    weights = new double[rows.length];
    for (int k = 0; k < rows.length; k++) {
      double distance = distances[rows[k]];
      weights[k] =
          distance <= reach
              ? given[rows[k]]
              : Math.max(given[rows[k]], unitWeight * distance / reach);
    }
  }

  private boolean isAbove(int row) {
    return here.losses()[row] > here.threshold();
  }

  /**
   * The CVaR as a function of the scaled exposures and of a threshold on the loss less its mean.
   *
   * @param units for each of the tail's lines, its exposure's unit over the limit's
   */
  Hinges hinges(TailSpec spec, int threshold, double[] mean, double[] units) {
    int width = units.length;
    double[] values = model.rows().values();
    double[] sums = model.restSums().clone();
    double restWeight = model.restWeight();
    int next = 0;
    for (int row = 0; row < model.rows().size(); row++) {
      double outside =
          model.weights()[row] - (next < rows.length && rows[next] == row ? weights[next++] : 0);
      if (outside != 0 && isAbove(row)) {
        restWeight += outside;
        for (int k = 0; k < width; k++) {
          sums[k] += outside * values[row * width + k];
        }
      }
    }
    double[] linear = new double[width + 1];
    double[][] columns = new double[width + 1][rows.length];
    for (int k = 0; k < width; k++) {
      double rest = (mean[k] * restWeight - sums[k]) / model.tailWeight();
      linear[k] = (spec.aboveMean() ? rest : rest - mean[k]) * units[k];
    }
    for (int i = 0; i < rows.length; i++) {
      for (int k = 0; k < width; k++) {
        columns[k][i] = (mean[k] - values[rows[i] * width + k]) * units[k];
      }
    }
    linear[width] = 1 - restWeight / model.tailWeight();
    Arrays.fill(columns[width], -1);
    int[] variables = Arrays.copyOf(spec.lines(), width + 1);
    variables[width] = threshold;
    double[] shares = Arrays.stream(weights).map(weight -> weight / model.tailWeight()).toArray();
    return new Hinges(
        variables, 0, linear, new DenseRows(columns), new double[rows.length], shares);
  }

  /** The median distance of the rows' losses from the threshold. */
  double width() {
    double[] excesses =
        Arrays.stream(rows)
            .mapToDouble(row -> Math.abs(here.losses()[row] - here.threshold()))
            .toArray();
    return rows.length == 0 ? 0 : Quickselect.smallest(excesses, rows.length, rows.length / 2);
  }

  /** Whether a term's multipliers are also multipliers of the model. */
  boolean provesForModel(HingeTerm term) {
    return IntStream.range(0, rows.length)
        .allMatch(k -> fits(moved(term, k), model.weights()[rows[k]]));
  }

  /** Whether they are multipliers of the whole table: no row moves more weight than it has. */
  boolean provesForTable(HingeTerm term) {
    Sample sample = model.rows();
    for (int row = 0, k = 0; row < sample.size(); row++) {
      double side = isAbove(row) ? 1 : 0;
      double change = model.weights()[row] * (side - (sample.above()[row] ? 1 : 0));
      if (k < rows.length && rows[k] == row) {
        change += weights[k] * (term.share(k) - side);
        k++;
      }
      double crossed = sample.above()[row] ? -change : change;
      if (crossed < -1e-12 * sample.own()[row] || !fits(crossed, sample.own()[row])) {
        return false;
      }
    }
    return true;
  }

  private double moved(HingeTerm term, int k) {
    return weights[k] * (isAbove(rows[k]) ? 1 - term.share(k) : term.share(k));
  }

  private static boolean fits(double moved, double weight) {
    return moved <= weight * (1 + 1e-12);
  }
}
