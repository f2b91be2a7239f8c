package io.tailbound.solver;

import io.tailbound.linalg.Kernels;
import io.tailbound.scan.TailSpec;
import java.util.Map;
import java.util.TreeMap;

/**
 * A mix as a survey's model sees it.
 *
 * @param relaxed whether the model is the relaxation, or the estimate
 * @param figures one for each rule; NaN for a limit that does not apply
 */
record ModelEvaluation(
    LocalModel survey,
    boolean relaxed,
    double[] exposures,
    double[] figures,
    Map<Integer, TailRows.Estimate> tails) {

  static ModelEvaluation of(
      CanonicalProblem goal, LocalModel survey, boolean relaxed, double[] exposures) {
    double[] figures = ExactEvaluation.linearFigures(goal, survey.totals(), exposures);
    ModelEvaluation reading =
        new ModelEvaluation(survey, relaxed, exposures, figures, new TreeMap<>());
    for (int tail = 0; tail < goal.tails().size(); tail++) {
      if (goal.applies(tail)) {
        TailSpec spec = goal.tails().get(tail);
        TailRows.Estimate found =
            reading.model(tail).estimate(Kernels.gather(exposures, spec.lines()));
        reading.tails.put(tail, found);
        figures[tail] =
            found.cvar() + ExactEvaluation.meanTakenOff(spec, survey.totals(), exposures);
      }
    }
    return reading;
  }

  TailRows model(int tail) {
    return relaxed ? survey.tail(tail).relaxation() : survey.tail(tail).estimate();
  }
}
