package io.tailbound.cli;

public final class Main {
  private Main() {}
  public static native void main(String[] a);
}
