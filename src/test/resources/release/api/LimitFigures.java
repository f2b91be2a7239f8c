package io.tailbound.result;

public final class LimitFigures {
  private LimitFigures() {}
  public native String name();
  public native double alpha();
  public native Double max();
  public native double valueAtRisk();
  public native double cvar();
  public native Double multiplier();
  public native Double stdError();
  public native boolean binding();
  public native boolean breached();
  public native Double confidence();
  public native Double margin();
  public native Double marginCost();
  public native Interval interval();
}
