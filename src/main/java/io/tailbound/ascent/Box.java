package io.tailbound.ascent;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A least and a greatest value for each variable. */
public record Box(double[] min, double[] max) {
  public double clamp(int variable, double value) {
    return Math.max(min[variable], Math.min(max[variable], value));
  }

  public boolean contains(double[] point) {
    return IntStream.range(0, point.length).allMatch(v -> point[v] >= min[v] && point[v] <= max[v]);
  }

  /** The nearest point of the box. */
  public double[] clamp(double[] point) {
    double[] nearest = new double[point.length];
    Arrays.setAll(nearest, variable -> clamp(variable, point[variable]));
    return nearest;
  }

  /** How far the variable can go from a value in the direction of a sign. */
  double room(int variable, double value, double sign) {
    return sign > 0 ? max[variable] - value : value - min[variable];
  }
}
