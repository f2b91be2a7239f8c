package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/**
 * A rough solution of a wide problem, by the method of Frank and Wolfe (1956). Each step solves the
 * problem with every figure replaced by the mean of its tangents so far, and moves part of the way
 * there. It puts thousands of lines on the right bound in the time that the ascent would take for a
 * few, and tells which lines are in doubt. Nothing rests on it being right.
 *
 * @param average the weighted mean of the steps' mixes, whose losses are close to the optimum's
 * @param rounded the best mix under the mean of the tangents, in which few lines are off a bound
 * @param moveCosts each line's {@link LinePrices#moveCosts cost of moving} there
 */
record FrankWolfe(double[] average, double[] rounded, double[] moveCosts) {
  /** The multipliers carry over from step to step, so only the last solve needs many sweeps. */
  private static final int LAST_SWEEPS = 10;

  /** Tangents grow rough as the mix moves, so their source is renewed after so many steps. */
  private static final int STEPS_PER_MODEL = 10;

  /** The rounded mix, but with these lines at their average. */
  double[] startFor(LineSelection working) {
    double[] mix = rounded.clone();
    for (int line : working.lines()) {
      mix[line] = average[line];
    }
    return mix;
  }

  /** The share of the way that a step goes. Steps are numbered from 0. */
  static double share(int step) {
    return 2.0 / (step + 2);
  }

  /** Takes each figure's tangent at a step's mix into the mean of its tangents so far. */
  static void addTangents(
      Map<Integer, Function<double[], Tangent>> figures, double[] mix, int step, Tangent[] means) {
    figures.forEach(
        (c, figure) ->
            means[c] =
                step == 0 ? figure.apply(mix) : means[c].towards(figure.apply(mix), share(step)));
  }

  static FrankWolfe run(
      CanonicalProblem problem,
      ModelEvaluation start,
      Box region,
      int steps,
      BooleanSupplier expired) {
    TangentProblem program = new TangentProblem(problem, start, region);
    Map<Integer, Function<double[], Tangent>> figures = new TreeMap<>();
    Tangent[] means = new Tangent[problem.criteria().size()];
    double[] mix = start.exposures();
    for (int step = 0; step == 0 || (step < steps && !expired.getAsBoolean()); step++) {
      if (step % STEPS_PER_MODEL == 0) {
        ModelEvaluation here = step == 0 ? start : start.at(problem, mix);
        here.parts().forEach((c, part) -> figures.put(c, part.tangents()));
      }
      addTangents(figures, mix, step, means);
      mix = region.clamp(Kernels.between(mix, program.solve(means, mix, 1), share(step)));
    }
    double[] rounded = program.solve(means, mix, LAST_SWEEPS);
    LinePrices prices =
        new LinePrices(
            problem, start.model().statistics(), program.multipliers(), c -> means[c].slopes());
    return new FrankWolfe(mix, rounded, prices.moveCosts(rounded, region));
  }
}
