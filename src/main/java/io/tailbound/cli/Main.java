package io.tailbound.cli;

import io.tailbound.ExitCode;
import java.util.List;
import java.util.stream.Stream;

/** The main class of the jar. */
public final class Main {
  private Main() {}

  /**
   * Runs a command. Where a platform owns the JVM, it returns or throws in place of exiting: that
   * is how Databricks, YARN and a standalone master tell success from failure.
   */
  public static void main(String[] args) {
    Host host = Host.detect(StackWalker.getInstance().walk(Stream::count) == 1);
    if (host == Host.EMBEDDED) {
      HeadStart.begin(List.of(args));
    }
    Console console = host == Host.GUEST ? Console.shared() : Console.takeOver();
    Invocation run = new Invocation(host, console);
    if (host != Host.GUEST) {
      Signals.handle(run::interrupt);
      Runtime.getRuntime().addShutdownHook(new Thread(run::abandon));
    }
    Ending ending = run.execute(List.of(args));
    if (host.mayExit()) {
      System.exit(ending.exitCode());
    }
    if (ending.exitCode() != ExitCode.DONE) {
      String message =
          "tailbound ended with exit code " + ending.exitCode() + ": " + ending.message();
      boolean onYarn = host == Host.CLUSTER && "yarn".equals(System.getProperty("spark.master"));
      if (onYarn && ending.isFinal()) {
        YarnApplication.failForGood(message);
      }
      throw new IllegalStateException(message);
    }
  }
}
