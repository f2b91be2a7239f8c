package io.tailbound.problem;

/** Minimises costs + capital. */
public record MinCvar() implements ObjectiveKind {
  @Override
  public String word() {
    return "min-cvar";
  }

  @Override
  public String figure(boolean hasCosts) {
    return hasCosts ? "capital plus costs" : "capital";
  }

  @Override
  public boolean maximisesFigure() {
    return false;
  }

  @Override
  public double capitalWeight() {
    return 1;
  }
}
