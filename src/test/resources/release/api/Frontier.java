package io.tailbound.result;

import java.util.List;

public final class Frontier {
  private Frontier() {}
  public native Status status();
  public native String message();
  public native long scenarios();
  public native int scans();
  public native double seconds();
  public native List<Frontier.Point> points();
  public native Mix current();
  public native List<String> warnings();
  public native Provenance provenance();

  public static final class Point {
    private Point() {}
    public native double max();
    public native Status status();
    public native Mix mix();
  }
}
