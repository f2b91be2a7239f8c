package io.tailbound.cli;

import picocli.CommandLine.Option;

/** The flag of every command that reads or draws scenarios. */
final class EngineOption {
  /** What a user may ask for. */
  enum Choice {
    AUTO,
    LOCAL,
    SPARK
  }

  @Option(
      names = "--engine",
      paramLabel = "NAME",
      description = "auto, local or spark. Default: auto, which starts Spark only if it is needed.")
  Choice choice = Choice.AUTO;
}
