package io.tailbound.cli;

import io.tailbound.ExitCode;
import io.tailbound.input.Credentials;
import io.tailbound.input.InputException;
import io.tailbound.storage.PassingFault;
import io.tailbound.storage.StorageFaults;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import picocli.CommandLine.ParameterException;

/** How a run ended. The message is for a user, and holds no credentials. */
record Ending(int exitCode, String message) {
  /** A shell reports a process that a signal ended as this plus the signal's number. */
  private static final int SIGNALLED = 128;

  private static final int SIGINT = 2;

  private static final int MAX_DETAIL = 500;
  private static final Pattern CLOSED_MODULE =
      Pattern.compile("module java\\.base does not (export|\"opens)");

  Ending {
    message = Credentials.hide(message);
  }

  /** Whether the run failed in a way that another try would only repeat. */
  boolean isFinal() {
    return exitCode == ExitCode.BAD_INPUT
        || exitCode == ExitCode.NO_OPTIMUM
        || exitCode == ExitCode.STOPPED;
  }

  static Ending interrupted(int signal) {
    return new Ending(SIGNALLED + signal, "The run was interrupted before it had a result.");
  }

  static Ending of(Throwable failure) {
    List<Throwable> chain = StorageFaults.chain(failure);
    boolean mayPass = StorageFaults.mayPass(failure);
    for (Throwable cause : chain) {
      if (cause instanceof PassingFault || (mayPass && cause instanceof InputException)) {
        return new Ending(ExitCode.FAULT, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof ParameterException usage) {
        return new Ending(ExitCode.BAD_INPUT, Usage.explain(usage));
      }
      if (cause instanceof InputException) {
        return new Ending(ExitCode.BAD_INPUT, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof CancellationException) {
        return interrupted(SIGINT);
      }
    }
    if (chain.stream().anyMatch(cause -> cause.toString().contains("OutOfMemoryError"))) {
      return new Ending(
          ExitCode.FAULT,
          "The run ran out of memory. Give it more: TAILBOUND_MEMORY=8g for jobs/tailbound, or"
              + " --driver-memory and --executor-memory for spark-submit.");
    }
    if (chain.stream().anyMatch(cause -> CLOSED_MODULE.matcher(cause.toString()).find())) {
      return new Ending(
          ExitCode.FAULT,
          "This JVM lacks the flags that Spark needs on Java 17 and later. Start it with those in"
              + " conf/jvm.options: for spark-submit, in --driver-java-options.");
    }
    String detail = chain.get(chain.size() - 1).toString().lines().findFirst().orElse("");
    return new Ending(
        ExitCode.FAULT,
        "The run failed: "
            + shortened(Credentials.hide(detail))
            + ". With --verbose it shows Spark's log and the stack trace.");
  }

  private static String shortened(String text) {
    return text.length() > MAX_DETAIL
        ? text.substring(0, MAX_DETAIL) + ".."
        : text.replaceFirst("\\.$", "");
  }
}
