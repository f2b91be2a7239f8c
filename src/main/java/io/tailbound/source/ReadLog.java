package io.tailbound.source;

import io.tailbound.input.Credentials;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the user is told about the reading of one table. */
public final class ReadLog {
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> leftOut = new ArrayList<>();
  private int scans;

  public void warn(String warning) {
    warnings.add(Credentials.hide(warning));
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Records that a column, or a name in a long table, is not taken as a line. */
  public void leaveOut(String name) {
    leftOut.add(name);
  }

  public List<String> leftOut() {
    return List.copyOf(leftOut);
  }

  /** Records a pass over the whole table. */
  public void countScan() {
    scans++;
  }

  public int scans() {
    return scans;
  }
}
