package io.tailbound.study;

import io.tailbound.problem.Limit;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LimitFigures;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.simulation.BlockSampler;
import io.tailbound.simulation.Model;
import java.util.Arrays;
import java.util.List;

/**
 * Estimates the CVaR of one mix on fresh scenarios, without storing them.
 *
 * <p>By Rockafellar and Uryasev (2000), the CVaR is the minimum over zeta of zeta + E(loss - zeta)+
 * / (1 - alpha). Here zeta runs over a fine grid around the VaR that the mix had on its own sample,
 * so a count and a sum of the losses in each step of the grid are enough. The result is never below
 * the CVaR of these scenarios, and its excess is of the order of the squared step.
 */
final class FreshCvar {
  private static final int STEPS = 1024;

  private final Limit limit;
  private final List<LineFigures> lines;
  private final double offset;
  private final double lowest;
  private final double step;
  private final double[] counts = new double[STEPS];
  private final double[] sums = new double[STEPS];
  private final double[] losses = new double[BlockSampler.BLOCK_ROWS];
  private long rows;

  /** Measures the limit at this position of the problem. */
  FreshCvar(Model model, ResolvedProblem problem, int position, Mix mix) {
    limit = problem.limits().get(position);
    lines = mix.lines();
    double premiums = 0;
    double expected = 0;
    double sampleResult = 0;
    for (int line : limit.lines()) {
      premiums += lines.get(line).exposure() * problem.lines().get(line).premium();
      expected += lines.get(line).exposure() * model.expectedResult(line);
      sampleResult += lines.get(line).expectedResult();
    }
    offset = limit.aboveMean() ? expected : -premiums;
    LimitFigures sample = mix.limits().get(position);
    // The grid is as long as the distance from the mean loss to the CVaR.
    double reach = sample.cvar() + (limit.aboveMean() ? 0 : sampleResult);
    lowest = sample.valueAtRisk() - reach / 3;
    step = Math.max(reach, 0) / STEPS;
  }

  /** Takes a whole block of results, one array per line. */
  void add(double[][] block) {
    Arrays.fill(losses, offset - lowest);
    for (int line : limit.lines()) {
      double exposure = lines.get(line).exposure();
      double[] results = block[line];
      for (int row = 0; row < losses.length; row++) {
        losses[row] -= exposure * results[row];
      }
    }
    for (double excess : losses) {
      if (excess > 0) {
        int bin = Math.min((int) (excess / step), STEPS - 1);
        counts[bin]++;
        sums[bin] += excess;
      }
    }
    rows += losses.length;
  }

  double cvar() {
    double least = Double.POSITIVE_INFINITY;
    double count = 0;
    double sum = 0;
    for (int bin = STEPS - 1; bin >= 0; bin--) {
      count += counts[bin];
      sum += sums[bin];
      double zeta = bin * step;
      least = Math.min(least, zeta + (sum - zeta * count) / (rows * (1 - limit.alpha())));
    }
    return lowest + least;
  }
}
