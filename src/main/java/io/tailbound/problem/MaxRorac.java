package io.tailbound.problem;

/** Minimises (costs - expected result) / capital: minus the return on risk-adjusted capital. */
public record MaxRorac() implements ObjectiveKind {
  @Override
  public String word() {
    return "max-rorac";
  }

  @Override
  public String figure(boolean hasCosts) {
    return "return on capital";
  }

  @Override
  public double resultWeight() {
    return 1;
  }

  @Override
  public boolean dividesByCapital() {
    return true;
  }
}
