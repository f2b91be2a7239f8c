package io.tailbound.ascent;

/** A least and a greatest value for each variable. */
public record Box(double[] min, double[] max) {
  public double clamp(int variable, double value) {
    return Math.max(min[variable], Math.min(max[variable], value));
  }

  /** How far the variable can go from a value in the direction of a sign. */
  double room(int variable, double value, double sign) {
    return sign > 0 ? max[variable] - value : value - min[variable];
  }
}
