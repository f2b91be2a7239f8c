package io.tailbound.solver;

import org.jspecify.annotations.Nullable;

/** Measures a given mix. Only its quantiles are unknown, so one scan is mostly enough. */
public final class Gauge extends Pursuit {
  private final double[] exposures;
  private @Nullable Measure measure;

  public Gauge(Goal goal, double[] exposures) {
    super(goal);
    this.exposures = exposures;
  }

  /** Null if the scans ran out. */
  public @Nullable Measure measure() {
    return measure;
  }

  @Override
  void rehearse(Survey survey) {
    aimAt(survey.bestGuide(goal()).anchorAt(goal(), exposures));
  }

  @Override
  void advance(Survey survey) {
    measure = Measure.of(goal(), survey, exposures);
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
