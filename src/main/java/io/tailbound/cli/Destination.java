package io.tailbound.cli;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a run leaves its files, and under what id. */
final class Destination {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder or URI to write into. Without it, the command only prints.")
  @Nullable String out;

  @Option(
      names = "--run-id",
      paramLabel = "ID",
      description =
          "Recorded with the files, to tell them from an earlier run's. Default: a new id.")
  String runId = UUID.randomUUID().toString();

  /** Finds --out and --run-id in arguments that did not parse, so that run.json can say so. */
  static Destination guess(List<String> args) {
    Destination destination = new Destination();
    destination.out = value(args, "--out");
    String runId = value(args, "--run-id");
    if (runId != null) {
      destination.runId = runId;
    }
    return destination;
  }

  private static @Nullable String value(List<String> args, String flag) {
    for (int at = 0; at < args.size(); at++) {
      String value = "";
      if (args.get(at).startsWith(flag + "=")) {
        value = args.get(at).substring(flag.length() + 1);
      } else if (args.get(at).equals(flag) && at + 1 < args.size()) {
        value = args.get(at + 1);
      }
      if (!value.isBlank() && !value.startsWith("-")) {
        return value;
      }
    }
    return null;
  }
}
