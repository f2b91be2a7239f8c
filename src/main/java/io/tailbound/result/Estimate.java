package io.tailbound.result;

import java.io.Serializable;
import java.util.Objects;

/** An estimate of a figure under the model that the scenarios were drawn from. */
public record Estimate(double value, double stdError) implements Serializable {

  public Interval interval() {
    return Objects.requireNonNull(Interval.around(value, stdError));
  }
}
