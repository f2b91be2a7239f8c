package io.tailbound.result;

import java.util.List;

public final class Result {
  private Result() {}
  public native Status status();
  public native String message();
  public native long scenarios();
  public native int scans();
  public native double seconds();
  public native Mix mix();
  public native Mix current();
  public native List<String> conflict();
  public native List<Relief> reliefs();
  public native List<String> warnings();
  public native Provenance provenance();
}
