package io.tailbound.simplex;

/** A row of a linear program: min &le; coefficients . x &le; max. Either side may be infinite. */
public final class Row {
  final double[] coefficients;

  /** The breach that counts as none. */
  final double tolerance;

  double min;
  double max;

  /** Its place among the program's rows. */
  int index = -1;

  /** How many solves in a row have left it slack. */
  int idle;

  /** The coefficients should be at most about 1 in size. They are not copied. */
  public Row(double[] coefficients, double min, double max, double tolerance) {
    this.coefficients = coefficients;
    this.min = min;
    this.max = max;
    this.tolerance = tolerance;
  }

  /** Whether it is in a program. */
  public boolean isInUse() {
    return index >= 0;
  }

  public int idle() {
    return idle;
  }
}
