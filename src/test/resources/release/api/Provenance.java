package io.tailbound.result;

import java.util.List;

public final class Provenance {
  private Provenance() {}
  public native String source();
  public native String format();
  public native String layout();
  public native String filter();
  public native String weight();
  public native String runner();
  public native List<String> leftOut();
  public native int scans();
  public native List<String> warnings();
  public native String tailboundVersion();
  public native String sparkVersion();
}
