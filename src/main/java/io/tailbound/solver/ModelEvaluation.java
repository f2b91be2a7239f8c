package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A mix's figures as a local model has them.
 *
 * @param parts by position, for the criteria that apply
 * @param figures their values; NaN for the other criteria
 */
record ModelEvaluation(
    LocalModel model,
    Weighting weighting,
    double[] exposures,
    Map<Integer, FigureModel.Modelled> parts,
    double[] figures) {

  static ModelEvaluation of(
      CanonicalProblem problem, LocalModel model, Weighting weighting, double[] exposures) {
    Map<Integer, FigureModel.Modelled> parts = new TreeMap<>();
    double[] figures = new double[problem.criteria().size()];
    Arrays.fill(figures, Double.NaN);
    for (int criterion : problem.positions().filter(problem::applies).toArray()) {
      FigureModel.Modelled part = model.of(problem.figure(criterion)).at(exposures, weighting);
      parts.put(criterion, part);
      figures[criterion] = part.value();
    }
    return new ModelEvaluation(model, weighting, exposures, parts, figures);
  }

  /** The same model's figures of another mix. */
  ModelEvaluation at(CanonicalProblem problem, double[] other) {
    return of(problem, model, weighting, other);
  }

  /** The typical size of the mix's result, were the lines independent. */
  double size() {
    return model.statistics().size(exposures, IntStream.range(0, exposures.length).toArray());
  }
}
