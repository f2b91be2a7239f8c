package io.tailbound.simulation;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.LineFigures;
import io.tailbound.result.Mix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * The CVaRs that the mixes chosen on samples have under the model itself. They are exact for a
 * Gaussian model. Otherwise they take a large fresh sample, so only limits with a confidence get
 * one.
 */
final class TrueCvars {
  /** Fresh rows per row of the sample. Their noise moves a share of 95% by 0.2 points. */
  static final int FRESH_ROWS_PER_ROW = 50;

  private TrueCvars() {}

  /** For each mix, one figure per limit; null where it is not measured. */
  static List<List<@Nullable Double>> of(
      Model model, ResolvedProblem problem, List<Mix> mixes, long sampleRows, long freshSeed) {
    if (GaussianBook.fits(model)) {
      GaussianBook book = GaussianBook.of(model, problem);
      return mixes.stream().map(mix -> exact(book, problem, mix)).toList();
    }
    List<Map<Integer, FreshCvar>> gauges =
        mixes.stream().map(mix -> gauges(model, problem, mix)).toList();
    List<FreshCvar> all = gauges.stream().flatMap(byLimit -> byLimit.values().stream()).toList();
    Sampler sampler = new Sampler(model);
    long blocks = all.isEmpty() ? 0 : Sampler.blocks(FRESH_ROWS_PER_ROW * sampleRows);
    for (long number = 0; number < blocks; number++) {
      double[][] block = sampler.block(freshSeed, number);
      all.forEach(gauge -> gauge.add(block));
    }
    return gauges.stream().map(byLimit -> read(byLimit, problem.limits().size())).toList();
  }

  private static List<@Nullable Double> exact(GaussianBook book, ResolvedProblem problem, Mix mix) {
    RealVector exposures =
        MatrixUtils.createRealVector(
            mix.lines().stream().mapToDouble(LineFigures::exposure).toArray());
    List<@Nullable Double> cvars = new ArrayList<>();
    problem.limits().forEach(limit -> cvars.add(book.cvar(limit, exposures)));
    return cvars;
  }

  private static Map<Integer, FreshCvar> gauges(Model model, ResolvedProblem problem, Mix mix) {
    Map<Integer, FreshCvar> byLimit = new HashMap<>();
    for (int limit = 0; limit < problem.limits().size(); limit++) {
      if (problem.limits().get(limit).confidence() != null) {
        byLimit.put(limit, new FreshCvar(model, problem, limit, mix));
      }
    }
    return byLimit;
  }

  private static List<@Nullable Double> read(Map<Integer, FreshCvar> byLimit, int limits) {
    List<@Nullable Double> cvars = new ArrayList<>();
    for (int limit = 0; limit < limits; limit++) {
      FreshCvar gauge = byLimit.get(limit);
      cvars.add(gauge == null ? null : gauge.cvar());
    }
    return cvars;
  }
}
