package io.tailbound.cli;

import io.tailbound.ExitCode;
import io.tailbound.engine.Engine;
import io.tailbound.engine.Versions;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.local.NeedsSpark;
import io.tailbound.engine.spark.SparkEngine;
import io.tailbound.input.InputException;
import io.tailbound.storage.OutputFolder;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.PassingFault;
import io.tailbound.storage.Storage;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * One command, from its arguments to its ending. The first of its own thread, a signal and the
 * JVM's shutdown to reach an ending decides it.
 */
final class Invocation {
  private static final Set<String> TABLE_COMMANDS = Set.of("simulate", "prepare");

  /** How long an interrupted run may take to delete its scratch files. */
  private static final int GRACE_SECONDS = 5;

  private final Console console;
  private final SessionOwner sessions;
  private final ProgressDisplay progress;
  private final Instant started = Instant.now();
  private final Thread worker = Thread.currentThread();
  private final CountDownLatch closed = new CountDownLatch(1);
  private String command = "";
  private @Nullable RunFile runFile;
  private @Nullable Ending ending;

  Invocation(Host host, Console console) {
    this.console = console;
    sessions = new SessionOwner(host);
    progress = new ProgressDisplay(console, sessions::shareOfTasksDone);
  }

  /** Runs the command on the thread that made this object. It throws nothing. */
  Ending execute(List<String> args) {
    Commands commands = new Commands(this);
    try {
      return conclude(output(commands, args));
    } catch (Throwable failure) { // Running out of memory is an ending too.
      Ending failed = Ending.of(failure);
      if (commands.verbose && failed.exitCode() == ExitCode.FAULT) {
        console.trace(failure);
      }
      return fail(failed);
    } finally {
      sessions.close();
      closed.countDown();
    }
  }

  private CommandOutput output(Commands commands, List<String> args) {
    CommandLine parser = Usage.parser(commands, args);
    command = args.stream().filter(parser.getSubcommands()::containsKey).findFirst().orElse("");
    ParseResult parsed;
    try {
      parsed = parser.parseArgs(args.toArray(String[]::new));
      if (parsed.isVersionHelpRequested()) {
        return CommandOutput.text("tailbound " + Versions.tailbound() + "\n");
      }
      for (CommandLine level : parsed.asCommandLineList()) {
        if (level.isUsageHelpRequested()) {
          return CommandOutput.text(level.getUsageMessage());
        }
      }
      if (!parsed.hasSubcommand()) {
        throw new ParameterException(
            parser, "Name a command: " + String.join(", ", parser.getSubcommands().keySet()));
      }
    } catch (ParameterException mistake) {
      beginRefused(args);
      throw mistake;
    }
    sessions.setVerbose(commands.verbose);
    new CommandLine.RunLast().execute(parsed);
    return parsed.subcommand().commandSpec().commandLine().getExecutionResult();
  }

  /** Checks that these files can be written, and marks the folder as this run's. */
  void beginResult(Destination destination, List<String> names) {
    if (destination.out != null) {
      begin(destination.out, RunFile.BESIDE_RESULT, destination.runId).checkReplaceable(names);
    }
  }

  /** Does the same for a table. A folder that it refuses gets no _run.json either. */
  void beginTable(Destination destination, boolean overwrite) {
    if (destination.out != null) {
      ParquetFolder.open(sessions.outputFiles(), destination.out, overwrite);
      begin(destination.out, RunFile.BESIDE_TABLE, destination.runId);
    }
  }

  /** Opens --out although the arguments are wrong, so that run.json records the mistake. */
  private void beginRefused(List<String> args) {
    try {
      if (TABLE_COMMANDS.contains(command)) {
        beginTable(Destination.guess(args), args.contains("--overwrite"));
      } else {
        beginResult(Destination.guess(args), List.of());
      }
    } catch (InputException | PassingFault ignored) {
      // Only the mistake in the arguments is reported. This one shows once that is mended.
    }
  }

  private OutputFolder begin(String out, String name, String runId) {
    OutputFolder folder = OutputFolder.open(sessions.outputFiles(), out);
    synchronized (this) {
      runFile = new RunFile(folder, name, runId, command, started);
      runFile.write(ending);
    }
    return folder;
  }

  /**
   * Does work on the engine that the user chose. The local engine gives up before any scan, so
   * where the choice is left to us, the work can start again on Spark.
   */
  <T> T onEngine(EngineOption option, String firstStage, Function<Engine, T> work) {
    boolean insisted = option.choice == EngineOption.Choice.LOCAL;
    if (insisted || (option.choice == EngineOption.Choice.AUTO && !sessions.isMeantForSpark())) {
      try {
        progress.restartClock();
        progress.stage(firstStage);
        return work.apply(new LocalEngine(files()));
      } catch (NeedsSpark cause) {
        if (insisted) {
          throw new InputException(
              "--engine local cannot run this, since "
                  + cause.getMessage()
                  + ". Use --engine auto or spark.");
        }
      }
    }
    progress.stage("Starting Spark");
    SparkSession spark = session();
    progress.restartClock();
    progress.stage(firstStage);
    return work.apply(new SparkEngine(spark, null));
  }

  SparkSession session() {
    return sessions.session();
  }

  Storage files() {
    return sessions.inputFiles();
  }

  ProgressDisplay progress() {
    return progress;
  }

  private synchronized Ending conclude(CommandOutput output) {
    if (ending != null) {
      throw new CancellationException();
    }
    progress.close();
    console.print(output.text()); // The answer does not wait for the report.
    if (runFile != null) {
      CommandOutput.Contents files = output.files().apply(runFile.runId());
      if (!files.texts().isEmpty()) {
        runFile.folder().publish(files.texts(), files.binaries());
      }
      runFile.write(output.ending());
    }
    ending = output.ending();
    output.warnings().forEach(warning -> console.say("warning: " + warning));
    // The text holds the message too, so a terminal would show it twice.
    if (ending.exitCode() != ExitCode.DONE && !console.isTerminal()) {
      console.say("tailbound: " + ending.message());
    }
    return ending;
  }

  private synchronized Ending fail(Ending failed) {
    if (ending == null) {
      ending = failed;
      progress.close();
      console.say("tailbound: " + failed.message());
      try {
        if (runFile != null) {
          runFile.write(failed);
        }
      } catch (InputException | PassingFault e) {
        console.say("warning: the ending was not recorded. " + e.getMessage());
      }
    }
    return ending;
  }

  /** Ends the run and the JVM on a signal, once the run has cancelled its jobs and tidied up. */
  void interrupt(int signal) {
    Ending interrupted = Ending.interrupted(signal);
    Ending first = fail(interrupted);
    try {
      if (first.equals(interrupted)) {
        worker.interrupt();
        sessions.cancelJobs();
      }
      closed.await(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      System.exit(first.exitCode());
    }
  }

  /** Records that something else, such as Spark after a fatal error, is ending the JVM. */
  void abandon() {
    fail(new Ending(ExitCode.FAULT, "The JVM was shut down before the run had a result."));
  }
}
