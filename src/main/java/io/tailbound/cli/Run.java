package io.tailbound.cli;

import io.tailbound.ExitCode;
import io.tailbound.input.InputException;
import io.tailbound.spark.OutputFolder;
import io.tailbound.spark.ParquetFolder;
import io.tailbound.spark.SparkFiles;
import io.tailbound.spark.Versions;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** One command, from its arguments to its ending. It ends once, whichever thread comes first. */
final class Run {
  private static final Set<String> TABLE_COMMANDS = Set.of("simulate", "prepare");

  /** How long an interrupted run may take to delete its scratch files. */
  private static final int GRACE_SECONDS = 5;

  private final Console console;
  private final Engine engine;
  private final ProgressDisplay progress;
  private final Instant started = Instant.now();
  private final Thread worker = Thread.currentThread();
  private final CountDownLatch closed = new CountDownLatch(1);
  private String command = "";
  private @Nullable RunFile runFile;
  private @Nullable Ending ending;

  Run(Host host, Console console) {
    this.console = console;
    engine = new Engine(host);
    progress = new ProgressDisplay(console, engine::shareOfTasksDone);
  }

  /** Runs the command on the thread that made this object. It throws nothing. */
  Ending execute(List<String> args) {
    Commands commands = new Commands(this);
    try {
      return conclude(answer(commands, args));
    } catch (Throwable failure) { // Running out of memory is an ending too.
      Ending failed = Ending.of(failure);
      if (commands.verbose && failed.exitCode() == ExitCode.FAULT) {
        console.trace(failure);
      }
      return fail(failed);
    } finally {
      engine.close();
      closed.countDown();
    }
  }

  private Answer answer(Commands commands, List<String> args) {
    CommandLine parser = Usage.parser(commands);
    command = args.stream().filter(parser.getSubcommands()::containsKey).findFirst().orElse("");
    ParseResult parsed;
    try {
      parsed = parser.parseArgs(args.toArray(String[]::new));
      if (parsed.isVersionHelpRequested()) {
        return Answer.text("tailbound " + Versions.tailbound() + "\n");
      }
      for (CommandLine level : parsed.asCommandLineList()) {
        if (level.isUsageHelpRequested()) {
          return Answer.text(level.getUsageMessage());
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
    engine.setVerbose(commands.verbose);
    new CommandLine.RunLast().execute(parsed);
    return parsed.subcommand().commandSpec().commandLine().getExecutionResult();
  }

  /** Checks that these files can be written, and marks the folder as this run's. */
  void beginResult(Destination destination, List<String> names) {
    if (destination.out != null) {
      begin(destination.out, RunFile.BESIDE_RESULT, destination.runId).checkReplaceable(names);
    }
  }

  /** As for a result, but a folder that holds data and may not be replaced is left untouched. */
  void beginTable(Destination destination, boolean overwrite) {
    if (destination.out != null) {
      ParquetFolder.open(engine.outputFiles(), destination.out, overwrite);
      begin(destination.out, RunFile.BESIDE_TABLE, destination.runId);
    }
  }

  private void beginRefused(List<String> args) {
    try {
      if (TABLE_COMMANDS.contains(command)) {
        beginTable(Destination.guess(args), args.contains("--overwrite"));
      } else {
        beginResult(Destination.guess(args), List.of());
      }
    } catch (InputException ignored) {
      // The mistake in the arguments is the one message. This one comes once that is mended.
    }
  }

  private OutputFolder begin(String out, String name, String runId) {
    OutputFolder folder = OutputFolder.open(engine.outputFiles(), out);
    synchronized (this) {
      runFile = new RunFile(folder, name, runId, command, started);
      runFile.write(ending);
    }
    return folder;
  }

  /** The session, which the command's work and its clock start from. */
  SparkSession spark(String firstStage) {
    progress.stage("Starting Spark");
    SparkSession spark = engine.session();
    progress.restartClock();
    progress.stage(firstStage);
    return spark;
  }

  SparkFiles files() {
    return engine.inputFiles();
  }

  ProgressDisplay progress() {
    return progress;
  }

  private synchronized Ending conclude(Answer answer) {
    if (ending != null) {
      throw new CancellationException();
    }
    progress.close();
    if (runFile != null) {
      Map<String, String> files = answer.files().apply(runFile.runId());
      if (!files.isEmpty()) {
        runFile.folder().publish(files);
      }
      runFile.write(answer.ending());
    }
    ending = answer.ending();
    console.print(answer.text());
    answer.warnings().forEach(warning -> console.say("warning: " + warning));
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
      } catch (InputException e) {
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
        engine.cancelJobs();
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
