package io.tailbound.simulation;

import java.io.Serializable;

/** A line of a model. Its result is X = expectedResult - (Y - E Y), for a loss Y with this law. */
record ModelLine(String name, Law law, double expectedResult) implements Serializable {
  /** No result that is drawn is larger than this in size. */
  double reach() {
    return Math.abs(expectedResult)
        + Math.max(law.deviation(Scores.LIMIT), -law.deviation(-Scores.LIMIT));
  }

  LineProfile profile(double alpha) {
    return new LineProfile(
        name,
        law.describe(),
        expectedResult,
        Double.isFinite(law.sd()) ? law.sd() : null,
        alpha,
        law.deviation(Scores.at(alpha)) - expectedResult,
        law.tailDeviation(alpha) - expectedResult);
  }
}
