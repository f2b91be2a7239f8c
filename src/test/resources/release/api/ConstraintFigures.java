package io.tailbound.result;

public final class ConstraintFigures {
  private ConstraintFigures() {}
  public native String name();
  public native double value();
  public native Double min();
  public native Double max();
  public native Double multiplier();
  public native boolean binding();
  public native boolean breached();
}
