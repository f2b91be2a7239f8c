package io.tailbound.result;

public final class LineFigures {
  private LineFigures() {}
  public native String name();
  public native double exposure();
  public native double expectedResult();
  public native double capital();
  public native Double returnOnCapital();
  public native LineFigures.Bound bound();
  public native Double boundMultiplier();
  public native Double entryPremium();
  public native Double stdError();
  public native boolean breached();
  public native Interval interval();

  public enum Bound {
    NONE,
    MIN,
    MAX,
    LOCKED
  }
}
