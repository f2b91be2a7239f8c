package io.tailbound.solver;

import io.tailbound.ascent.Box;
import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import io.tailbound.solver.TangentProblem.Affine;
import java.util.function.BooleanSupplier;

/**
 * A rough solution of a wide problem, by the method of Frank and Wolfe (1956). Each step solves the
 * problem with every figure replaced by the mean of its tangents so far, and moves part of the way
 * there. It puts thousands of lines on the right bound in the time that the ascent would take for a
 * few, and tells which lines are in doubt. Nothing rests on it being right.
 *
 * @param average the weighted mean of the steps' mixes, whose losses are close to the optimum's
 * @param rounded the best mix under the mean of the tangents, in which few lines are off a bound
 * @param margins each line's {@link LinePrices#margins margin} there
 */
record FrankWolfe(double[] average, double[] rounded, double[] margins) {
  /** The multipliers carry over from step to step, so only the last solve needs many sweeps. */
  private static final int LAST_SWEEPS = 10;

  static FrankWolfe run(
      CanonicalProblem problem,
      ModelEvaluation start,
      Box region,
      int steps,
      BooleanSupplier expired) {
    TangentProblem program = new TangentProblem(problem, start, region);
    Affine[] means = tangents(start);
    ModelEvaluation here = start;
    for (int step = 0; step < steps && !expired.getAsBoolean(); step++) {
      double share = 2.0 / (step + 2);
      Affine[] tangents = tangents(here);
      for (int c : here.parts().keySet()) {
        means[c] =
            new Affine(
                (1 - share) * means[c].constant() + share * tangents[c].constant(),
                between(means[c].slopes(), tangents[c].slopes(), share));
      }
      double[] best = program.solve(means, here.exposures(), 1);
      here = here.at(problem, region.clamp(between(here.exposures(), best, share)));
    }
    double[] rounded = program.solve(means, here.exposures(), LAST_SWEEPS);
    LinePrices prices =
        new LinePrices(
            problem, start.model().statistics(), program.multipliers(), c -> means[c].slopes());
    return new FrankWolfe(here.exposures(), rounded, prices.margins(rounded, region));
  }

  private static Affine[] tangents(ModelEvaluation at) {
    Affine[] tangents = new Affine[at.figures().length];
    at.parts()
        .forEach(
            (c, part) -> {
              double[] slopes = part.gradient();
              tangents[c] = new Affine(part.value() - Kernels.dot(slopes, at.exposures()), slopes);
            });
    return tangents;
  }

  private static double[] between(double[] from, double[] to, double share) {
    double[] between = new double[from.length];
    for (int k = 0; k < between.length; k++) {
      between[k] = from[k] + share * (to[k] - from[k]);
    }
    return between;
  }
}
