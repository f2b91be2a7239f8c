package io.tailbound.study;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import io.tailbound.simulation.BlockSampler;
import io.tailbound.simulation.GaussianBook;
import io.tailbound.simulation.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * Measures, under the model itself, the CVaRs of mixes that were chosen on samples. For a Gaussian
 * model they are exact. Any other needs a large fresh sample, which is slow, so only the limits
 * that have a confidence are measured.
 */
final class TrueCvars {
  /**
   * The fresh sample is this many times as large as a run's. Its own noise then moves a measured
   * share of 95% by about 0.2 percentage points.
   */
  static final int FRESH_ROWS_PER_ROW = 50;

  private TrueCvars() {}

  /** For each mix, one figure per limit; null where it is not measured. */
  static List<List<@Nullable Double>> of(
      Model model, ResolvedProblem problem, List<Mix> mixes, long sampleRows, long freshSeed) {
    if (GaussianBook.fits(model)) {
      GaussianBook book = GaussianBook.of(model, problem);
      return mixes.stream().map(mix -> exact(book, problem, mix)).toList();
    }
    List<List<@Nullable FreshCvar>> byMix =
        mixes.stream().map(mix -> estimators(model, problem, mix)).toList();
    List<FreshCvar> all = byMix.stream().flatMap(List::stream).filter(Objects::nonNull).toList();
    BlockSampler sampler = new BlockSampler(model);
    long blocks = all.isEmpty() ? 0 : BlockSampler.blocks(FRESH_ROWS_PER_ROW * sampleRows);
    for (long number = 0; number < blocks; number++) {
      double[][] block = sampler.block(freshSeed, number);
      all.forEach(estimator -> estimator.add(block));
    }
    return byMix.stream().map(TrueCvars::cvars).toList();
  }

  private static List<@Nullable Double> exact(GaussianBook book, ResolvedProblem problem, Mix mix) {
    RealVector exposures =
        MatrixUtils.createRealVector(
            mix.lines().stream().mapToDouble(LineFigures::exposure).toArray());
    List<@Nullable Double> cvars = new ArrayList<>();
    problem.limits().forEach(limit -> cvars.add(book.cvar(limit, exposures)));
    return cvars;
  }

  private static List<@Nullable FreshCvar> estimators(
      Model model, ResolvedProblem problem, Mix mix) {
    List<@Nullable FreshCvar> byLimit = new ArrayList<>();
    for (int limit = 0; limit < problem.limits().size(); limit++) {
      boolean wanted = problem.limits().get(limit).confidence() != null;
      byLimit.add(wanted ? new FreshCvar(model, problem, limit, mix) : null);
    }
    return byLimit;
  }

  private static List<@Nullable Double> cvars(List<@Nullable FreshCvar> byLimit) {
    List<@Nullable Double> cvars = new ArrayList<>();
    byLimit.forEach(estimator -> cvars.add(estimator == null ? null : estimator.cvar()));
    return cvars;
  }
}
