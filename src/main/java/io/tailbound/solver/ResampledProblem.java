package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.canonical.MeanUtilityLoss;
import io.tailbound.linalg.Kernels;
import io.tailbound.scan.Sample;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * Solves a problem again with other weights on the scenarios, by a few steps of {@link FrankWolfe}.
 * It starts from the optimum, and needs only the rows of its scan.
 */
public final class ResampledProblem {
  /** With ten times the steps, the optimism of a catastrophe book moves by under a tenth. */
  private static final int STEPS = 14;

  /** The multipliers carry over from step to step, so only the first needs several sweeps. */
  private static final int FIRST_SWEEPS = 3;

  private final CanonicalProblem problem;
  private final ModelEvaluation start;
  private final Box region;
  private final double[] curvatures;
  private final Sample overview;
  private final Map<Integer, ResampledTail> tails = new TreeMap<>();

  /**
   * Poses it.
   *
   * @param curvatures about that of the Lagrangian in each line alone, at the optimum. Without
   *     them, a few steps could not place many lines that are off their bounds
   */
  public ResampledProblem(ExactEvaluation optimum, double[] curvatures) {
    double unit = optimum.problem().perCapital() ? optimum.capital() : 1;
    this.curvatures = Arrays.stream(curvatures).map(each -> unit * each).toArray();
    problem = optimum.problem();
    start = ModelEvaluation.of(problem, optimum.model(), Weighting.ESTIMATE, optimum.exposures());
    region = TrustRegion.FIRST.around(problem, start);
    overview = optimum.model().overview();
    for (int tail = 0; tail < problem.tails().size(); tail++) {
      if (problem.applies(tail) && !problem.isWealth(tail)) {
        tails.put(tail, new ResampledTail(optimum, tail));
      }
    }
  }

  /** There is a weight for each row of the overview, and they sum to what its own do. */
  public double[] solve(double[] weights) {
    Map<Integer, Function<double[], Tangent>> figures = figures(weights);
    Tangent[] means = new Tangent[problem.criteria().size()];
    double[] mix = start.exposures();
    TangentProblem program = null;
    for (int step = 0; step < STEPS; step++) {
      FrankWolfe.addTangents(figures, mix, step, means);
      if (program == null || problem.perCapital()) {
        program = new TangentProblem(priced(means, mix), start, region).curvedBy(curvatures);
      }
      double[] target = program.solve(means, mix, step == 0 ? FIRST_SWEEPS : 1);
      mix = region.clamp(Kernels.between(mix, target, FrankWolfe.share(step)));
    }
    return mix;
  }

  /** Under a return on capital, the capital is charged at the return reached (Dinkelbach, 1967). */
  private CanonicalProblem priced(Tangent[] means, double[] mix) {
    if (!problem.perCapital()) {
      return problem;
    }
    double[] figures = new double[means.length];
    Arrays.setAll(figures, c -> problem.applies(c) ? means[c].at(mix) : 0);
    double reached = -problem.totalCost(figures) / figures[problem.capital()];
    return problem.withCapitalPriced(reached > 0 && Double.isFinite(reached) ? reached : 0);
  }

  private Map<Integer, Function<double[], Tangent>> figures(double[] weights) {
    double total = Kernels.sum(weights, weights.length);
    double[] changes = new double[weights.length];
    Arrays.setAll(changes, row -> (weights[row] - overview.importanceWeights()[row]) / total);
    double[] means = sumOfRows(changes);
    Map<Integer, Function<double[], Tangent>> figures = new TreeMap<>();
    start
        .parts()
        .forEach(
            (c, part) -> {
              ResampledTail tail = tails.get(c);
              Function<double[], Tangent> own =
                  tail != null ? tail.tangents(weights) : part.tangents();
              figures.put(c, tilted(own, tilt(c, changes, means)));
            });
    return figures;
  }

  /** How the changes in the scenarios' shares move a figure's slopes, other than through a tail. */
  private double[] tilt(int criterion, double[] changes, double[] means) {
    if (criterion == problem.expectedResult()) {
      return means;
    }
    if (problem.figure(criterion) instanceof MeanUtilityLoss) {
      double[] factors = overview.results(start.exposures());
      Arrays.setAll(
          factors, row -> changes[row] * start.model().utility().utility().slope(factors[row]));
      return sumOfRows(factors);
    }
    boolean takesMean =
        tails.containsKey(criterion)
            && problem.tails().get(criterion).aboveMean()
            && !problem.tails().get(criterion).usesEvents();
    return takesMean ? problem.tails().get(criterion).only(means) : new double[means.length];
  }

  private double[] sumOfRows(double[] factors) {
    double[] sums = new double[problem.lines()];
    overview.addRows(factors, sums);
    return sums;
  }

  private static Function<double[], Tangent> tilted(
      Function<double[], Tangent> figure, double[] tilt) {
    return mix -> {
      Tangent tangent = figure.apply(mix);
      double[] slopes = tangent.slopes().clone();
      Kernels.addScaled(1, tilt, slopes, slopes.length);
      return new Tangent(tangent.constant(), slopes);
    };
  }
}
