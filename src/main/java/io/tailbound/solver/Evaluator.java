package io.tailbound.solver;

import org.jspecify.annotations.Nullable;

/** Measures a given mix. Only its quantiles are unknown, so one scan is mostly enough. */
public final class Evaluator extends ScanClient {
  private final double[] exposures;
  private @Nullable ExactEvaluation measure;

  public Evaluator(CanonicalProblem goal, double[] exposures) {
    super(goal);
    this.exposures = exposures;
  }

  /** Null if the scans ran out. */
  public @Nullable ExactEvaluation measure() {
    return measure;
  }

  @Override
  void rehearse(LocalModel survey) {
    aimAt(survey.bestGuide(goal()).anchorAt(goal(), exposures));
  }

  @Override
  void advance(LocalModel survey) {
    measure = ExactEvaluation.of(goal(), survey, exposures);
    if (measure == null) {
      rehearse(survey);
      grow(2);
    }
  }

  @Override
  boolean wantsScan() {
    return measure == null;
  }

  @Override
  void stop() {}
}
