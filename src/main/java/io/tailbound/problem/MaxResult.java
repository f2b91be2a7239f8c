package io.tailbound.problem;

/** Minimises costs - expected result. It is the default objective. */
public record MaxResult() implements ObjectiveKind {
  @Override
  public String word() {
    return "max-result";
  }

  @Override
  public String figure(boolean hasCosts) {
    return hasCosts ? "expected result after costs" : "expected result";
  }

  @Override
  public double resultWeight() {
    return 1;
  }
}
