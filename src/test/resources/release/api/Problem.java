package io.tailbound.problem;

import java.nio.file.Path;

public final class Problem {
  private Problem() {}
  public static native Problem parse(String a);
  public static native Problem read(Path a);
  public native Problem withScenarios(String a);
  public native Problem withUtility(Utility a);
}
