package io.tailbound.solver;

import io.tailbound.scan.Kernels;
import io.tailbound.scan.TailSpec;
import java.util.Map;
import java.util.TreeMap;

/**
 * A mix as a survey's model sees it.
 *
 * @param relaxed whether the model is the relaxation, or the estimate
 * @param figures one for each rule; NaN for a limit that does not apply
 */
record Reading(
    Survey survey,
    boolean relaxed,
    double[] exposures,
    double[] figures,
    Map<Integer, TailRows.Estimate> tails) {

  static Reading of(Goal goal, Survey survey, boolean relaxed, double[] exposures) {
    double[] figures = Measure.linearFigures(goal, survey.totals(), exposures);
    Reading reading = new Reading(survey, relaxed, exposures, figures, new TreeMap<>());
    for (int tail = 0; tail < goal.tails().size(); tail++) {
      if (goal.applies(tail)) {
        TailSpec spec = goal.tails().get(tail);
        TailRows.Estimate found =
            reading.model(tail).estimate(Kernels.gather(exposures, spec.lines()));
        reading.tails.put(tail, found);
        figures[tail] = found.cvar() + Measure.meanTakenOff(spec, survey.totals(), exposures);
      }
    }
    return reading;
  }

  TailRows model(int tail) {
    return relaxed ? survey.tail(tail).relaxation() : survey.tail(tail).estimate();
  }
}
