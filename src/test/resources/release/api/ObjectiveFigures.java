package io.tailbound.result;

public final class ObjectiveFigures {
  private ObjectiveFigures() {}
  public native Double value();
  public native Double lowerBound();
  public native Double gap();
  public native Double stdError();
  public native Long scenariosForOnePercent();
  public native Interval interval();
}
