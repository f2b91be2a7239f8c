package io.tailbound.result;

public final class Relief {
  private Relief() {}
  public native String name();
  public native String side();
  public native double given();
  public native double needed();
}
