package io.tailbound.result;

public final class Interval {
  private Interval() {}
  public native double low();
  public native double high();
}
