package io.tailbound.branching;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.Cvar;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.RunningResults;
import io.tailbound.scan.Sample;
import io.tailbound.scan.TailSums;
import io.tailbound.solver.TailRows;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The losses of the scenarios that a scan kept for a VaR limit. The scenarios that were not kept
 * are taken to stay on their side of the limit.
 */
final class VarLosses {
  private final Cvar cvar;
  private final TailSums sums;
  private final Sample rows;
  private final Effort effort;
  private final RunningResults running;
  private final int[] scenarioOfRow;
  private final double[] weights;
  private final double allowance;
  private final double tailWeight;
  private final double tailScenarios;

  /**
   * Each scenario's loss under a mix.
   *
   * @param rows for each scenario, the row that loses most
   */
  record Losses(double[] values, int[] rows) {}

  VarLosses(Question question, int tail, Effort effort) {
    this.effort = effort;
    cvar = question.problem().cvar(tail);
    sums = question.model().sums().tail(tail);
    TailRows model = question.model().tail(tail).estimate();
    rows = model.rows();
    running = new RunningResults(rows);
    int[] firsts =
        Kernels.where(rows.size(), r -> r == 0 || rows.scenario(r) != rows.scenario(r - 1));
    scenarioOfRow = new int[rows.size()];
    for (int scenario = 0; scenario < firsts.length; scenario++) {
      int end = scenario + 1 < firsts.length ? firsts[scenario + 1] : rows.size();
      Arrays.fill(scenarioOfRow, firsts[scenario], end, scenario);
    }
    weights = Kernels.gather(model.weights(), firsts);
    tailWeight = model.tailWeight();
    tailScenarios = (1 - cvar.spec().alpha()) * question.model().statistics().scenarios();
    allowance = tailWeight - model.restWeight() + model.slack();
  }

  double[] weights() {
    return weights;
  }

  /** The weight of the scenarios that may be over the limit. */
  double allowance() {
    return allowance;
  }

  /** About how many scenarios the tail holds. */
  double tailScenarios() {
    return tailScenarios;
  }

  boolean isOccurrence() {
    return cvar.spec().occurrence();
  }

  Losses at(double[] mix) {
    double[] results = running.at(Kernels.gather(mix, cvar.spec().lines()));
    effort.spend(running.work() + 8.0 * results.length);
    double shift = cvar.meanTakenOff(mix, sums);
    double[] values = new double[weights.length];
    int[] largest = new int[weights.length];
    Arrays.fill(values, Double.NEGATIVE_INFINITY);
    for (int row = 0; row < results.length; row++) {
      int scenario = scenarioOfRow[row];
      if (shift - results[row] > values[scenario]) {
        values[scenario] = shift - results[row];
        largest[scenario] = row;
      }
    }
    return new Losses(values, largest);
  }

  /** The slopes, in every line, of the sum of each row's loss times its factor. */
  double[] slopes(double[] factors) {
    int[] lines = cvar.spec().lines();
    double[] results = new double[lines.length];
    rows.addRows(factors, results);
    double total = cvar.spec().aboveMean() ? Kernels.sum(factors, factors.length) : 0;
    double[] slopes = new double[sums.mean().length];
    for (int k = 0; k < lines.length; k++) {
      slopes[lines[k]] = total * sums.mean()[lines[k]] - results[k];
    }
    effort.spend(2.0 * factors.length + 4.0 * slopes.length);
    return slopes;
  }

  int rowCount() {
    return rows.size();
  }

  /**
   * Whether more than the tail's weight loses more than a level, whatever the mix within bounds.
   */
  boolean alwaysExceed(double level, Box bounds) {
    if (isOccurrence() && level < 0) {
      return true;
    }
    Losses corner = at(bounds.clamp(new double[bounds.min().length]));
    double weight = 0;
    boolean unmerged = sums.isUnmerged();
    for (int s = 0; unmerged && s < weights.length && !effort.isOver(); s++) {
      if (corner.values[s] > level) {
        double[] factors = new double[rows.size()];
        factors[corner.rows[s]] = 1;
        weight += least(slopes(factors), bounds) > level ? rows.weights()[corner.rows[s]] : 0;
      }
    }
    return weight > tailWeight * (1 + 1e-6);
  }

  private static double least(double[] slopes, Box bounds) {
    return IntStream.range(0, slopes.length)
        .filter(line -> slopes[line] != 0)
        .mapToDouble(j -> slopes[j] * (slopes[j] > 0 ? bounds.min()[j] : bounds.max()[j]))
        .sum();
  }
}
