package io.tailbound.study;

import io.tailbound.problem.ResolvedProblem;
import io.tailbound.result.Mix;
import io.tailbound.simulation.BlockSampler;
import io.tailbound.simulation.GaussianBook;
import io.tailbound.simulation.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;

/**
 * Measures, under a model itself, mixes that were chosen on samples. The expected result is exact,
 * and so are a Gaussian model's CVaRs. Any other model needs a large fresh sample, which is slow,
 * so only the limits that have a confidence are measured.
 */
record ModelFigures(Model model, ResolvedProblem problem) {
  /**
   * The fresh sample is this many times as large as a run's. Its own noise then moves a measured
   * share of 95% by about 0.2 percentage points.
   */
  private static final int FRESH_ROWS_PER_ROW = 50;

  List<TrueFigures> of(List<Mix> mixes, long sampleRows, long freshSeed) {
    List<double[]> cvars =
        GaussianBook.fits(model) ? exact(mixes) : estimated(mixes, sampleRows, freshSeed);
    return IntStream.range(0, mixes.size())
        .mapToObj(mix -> figures(TrueFigures.exposuresOf(mixes.get(mix)), cvars.get(mix)))
        .toList();
  }

  private TrueFigures figures(double[] exposures, double[] cvars) {
    double result = 0;
    for (int line = 0; line < exposures.length; line++) {
      double premium = problem.lines().get(line).premium();
      result += exposures[line] * (premium + model.expectedResult(line));
    }
    return new TrueFigures(problem, exposures, result, Double.NaN, notMeasured(), cvars);
  }

  private double[] notMeasured() {
    double[] byLimit = new double[problem.limits().size()];
    Arrays.fill(byLimit, Double.NaN);
    return byLimit;
  }

  private List<double[]> exact(List<Mix> mixes) {
    GaussianBook book = GaussianBook.of(model, problem);
    List<double[]> cvars = new ArrayList<>();
    for (Mix mix : mixes) {
      RealVector exposures = MatrixUtils.createRealVector(TrueFigures.exposuresOf(mix));
      cvars.add(problem.limits().stream().mapToDouble(l -> book.cvar(l, exposures)).toArray());
    }
    return cvars;
  }

  private List<double[]> estimated(List<Mix> mixes, long sampleRows, long freshSeed) {
    int[] wanted =
        IntStream.range(0, problem.limits().size())
            .filter(limit -> problem.limits().get(limit).confidence() != null)
            .toArray();
    List<FreshCvar> estimators = new ArrayList<>();
    for (Mix mix : mixes) {
      Arrays.stream(wanted).forEach(at -> estimators.add(new FreshCvar(model, problem, at, mix)));
    }
    BlockSampler sampler = new BlockSampler(model);
    long blocks = estimators.isEmpty() ? 0 : BlockSampler.blocks(FRESH_ROWS_PER_ROW * sampleRows);
    for (long number = 0; number < blocks; number++) {
      double[][] block = sampler.block(freshSeed, number);
      estimators.forEach(estimator -> estimator.add(block));
    }
    List<double[]> cvars = mixes.stream().map(mix -> notMeasured()).toList();
    for (int k = 0; k < estimators.size(); k++) {
      cvars.get(k / wanted.length)[wanted[k % wanted.length]] = estimators.get(k).cvar();
    }
    return cvars;
  }
}
