package io.tailbound.cli;

import io.tailbound.input.Numbers;
import io.tailbound.report.ResultFiles;
import java.util.List;
import java.util.UUID;

/**
 * Sets up, on another core, the parts of the JDK and of the report that are slow to use for the
 * first time. The run does not depend on it: whichever thread comes first does the work.
 */
final class HeadStart implements Runnable {
  private final boolean writesFiles;

  /** The first comparison of any two records builds the machinery that later ones share. */
  private record Pair(String text, int number) {}

  private HeadStart(boolean writesFiles) {
    this.writesFiles = writesFiles;
  }

  static void begin(List<String> args) {
    Thread thread = new Thread(new HeadStart(args.contains("--out")), "head-start");
    thread.setDaemon(true);
    thread.start();
  }

  /** The steps are in the order in which a run needs them. */
  @Override
  public void run() {
    try {
      Pair pair = new Pair(UUID.randomUUID().toString(), 0);
      Numbers.count(pair.equals(new Pair("", 0)) ? 0 : pair.hashCode());
      if (writesFiles) {
        ResultFiles.loadScripts();
      }
    } catch (RuntimeException ignored) {
      // The run meets the same fault if it needs that step, and reports it.
    }
  }
}
