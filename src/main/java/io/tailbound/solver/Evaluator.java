package io.tailbound.solver;

import io.tailbound.canonical.CanonicalProblem;
import org.jspecify.annotations.Nullable;

/** Evaluates a given mix exactly. Only its quantiles are unknown, so one scan is mostly enough. */
public final class Evaluator extends ScanClient {
  private final double[] exposures;
  private @Nullable ExactEvaluation evaluation;

  public Evaluator(CanonicalProblem problem, double[] exposures) {
    super(problem);
    this.exposures = exposures;
  }

  /** Null if the scans ran out. */
  public @Nullable ExactEvaluation evaluation() {
    return evaluation;
  }

  @Override
  void warmUp(LocalModel model) {
    aimAt(model.bestGuide(problem()).anchorAt(problem(), exposures));
  }

  @Override
  void advance(LocalModel model) {
    evaluation = ExactEvaluation.of(problem(), model, exposures);
    if (evaluation == null) {
      warmUp(model);
      grow(2);
    }
  }

  @Override
  boolean wantsScan() {
    return evaluation == null;
  }

  @Override
  void stop() {}
}
