package io.tailbound.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.tailbound.Task;
import io.tailbound.engine.Engine;
import io.tailbound.engine.Init;
import io.tailbound.engine.Prepare;
import io.tailbound.engine.Scenarios;
import io.tailbound.engine.local.LocalEngine;
import io.tailbound.engine.local.NeedsSpark;
import io.tailbound.engine.spark.Jobs;
import io.tailbound.input.Decoding;
import io.tailbound.input.Document;
import io.tailbound.input.InputException;
import io.tailbound.problem.EventsSection;
import io.tailbound.problem.Exposures;
import io.tailbound.problem.Problem;
import io.tailbound.report.TermsDraft;
import io.tailbound.result.Frontier;
import io.tailbound.result.Result;
import io.tailbound.simulation.EventSimulation;
import io.tailbound.simulation.Model;
import io.tailbound.simulation.Simulation;
import io.tailbound.storage.ParquetFolder;
import io.tailbound.storage.Storage;
import io.tailbound.study.Studies;
import io.tailbound.study.Study;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The commands and their flags. Each reads its small files before it asks for Spark. */
@Command(
    name = "tailbound",
    description = "Finds the mix of business lines with the best result under CVaR limits.",
    addMethodSubcommands = false,
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "%nTo begin:",
      "  tailbound init scenarios.csv > problem.yaml",
      "  tailbound solve problem.yaml --out result"
    },
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done",
      "1:A fault of the program or the cluster",
      "2:Bad input or usage",
      "3:The problem has no optimum",
      "4:Stopped without proof, as by solver.max_scans or solver.time_limit"
    })
final class Commands {
  private static final String READING = "Reading scenarios";
  private static final String OVERWRITE = "Replaces a table that is already in the folder.";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Shows the version.")
  boolean version;

  @Option(
      names = {"-v", "--verbose"},
      scope = ScopeType.INHERIT,
      description = "Shows Spark's log, and the stack trace of a fault.")
  boolean verbose;

  private final Invocation run;

  Commands(Invocation run) {
    this.run = run;
  }

  @Command(
      description =
          "Finds the best mix. Writes result.json, lines.csv, result.xlsx and report.html.")
  CommandOutput solve(@Mixin ProblemArguments problem, @Mixin Destination destination) {
    run.beginResult(destination, CommandOutput.RESULT_FILES);
    Result result = answer(problem, Task::solve);
    return CommandOutput.of(result);
  }

  @Command(description = "Measures a mix against the limits. Writes the same files as solve.")
  CommandOutput evaluate(
      @Mixin ProblemArguments problem,
      @Option(
              names = "--exposures",
              paramLabel = "FILE",
              description = "A result.json or lines.csv. Default: the problem's book in force.")
          @Nullable String exposures,
      @Mixin Destination destination) {
    run.beginResult(destination, CommandOutput.RESULT_FILES);
    if (exposures == null) {
      Result result = answer(problem, task -> task.evaluate(null));
      return CommandOutput.of(result);
    }
    Storage files = run.files();
    if (!Document.isInline(exposures) && !files.exists(exposures)) {
      Decoding.read(exposures, files); // This refuses the missing file before a long scan.
    }
    Result result =
        answer(problem, task -> task.evaluate(lines -> Exposures.read(exposures, files, lines)));
    return CommandOutput.of(result);
  }

  @Command(
      description =
          "Solves along a range of the capital limit. Writes frontier.csv and report.html.")
  CommandOutput frontier(
      @Mixin ProblemArguments problem,
      @Option(
              names = "--from",
              paramLabel = "K",
              description = "The lowest limit. Default: the start of the useful range.")
          @Nullable Double from,
      @Option(
              names = "--to",
              paramLabel = "K",
              description = "The highest limit. Default: the end of the useful range.")
          @Nullable Double to,
      @Option(
              names = "--points",
              paramLabel = "N",
              defaultValue = "" + Task.DEFAULT_POINTS,
              description = "How many limits to solve at. Default: ${DEFAULT-VALUE}.")
          int points,
      @Mixin Destination destination) {
    run.beginResult(destination, CommandOutput.FRONTIER_FILES);
    Frontier frontier = answer(problem, task -> task.frontier(from, to, points));
    return CommandOutput.of(frontier);
  }

  @Command(
      description =
          "Draws scenarios from a model or an event loss table. Writes partitioned Parquet.")
  CommandOutput simulate(
      @Parameters(
              paramLabel = "MODEL",
              description =
                  "The path or URI of a model file or an event loss table, or inline JSON.")
          String location,
      @Option(
              names = "--rows",
              paramLabel = "N",
              required = true,
              description = "How many scenarios to draw, such as 1e6.")
          long rows,
      @Option(
              names = "--seed",
              paramLabel = "S",
              defaultValue = "1",
              description = "The same seed draws the same rows. Default: ${DEFAULT-VALUE}.")
          long seed,
      @Option(names = "--float", description = "Writes 32-bit numbers, which take half the space.")
          boolean asFloat,
      @Option(names = "--overwrite", description = OVERWRITE) boolean overwrite,
      @Mixin EngineOption option,
      @Mixin Destination destination) {
    run.beginTable(destination, overwrite);
    String out = destination.out;
    EventsSection events = EventSimulation.find(location, run.files()).orElse(null);
    if (events != null) {
      return run.onEngine(
          option,
          "Drawing years",
          engine ->
              drawYears(
                  engine,
                  EventSimulation.open(engine, events, rows, seed, asFloat),
                  out,
                  overwrite));
    }
    Model model = Model.read(location, run.files());
    if (out == null) {
      double[][] head = Simulation.head(model, rows, seed, asFloat, CommandOutput.PREVIEW_ROWS);
      return CommandOutput.preview(model.lines(), head, rows, asFloat);
    }
    return run.onEngine(
        option,
        "Drawing scenarios",
        engine -> {
          requireWritable(engine, out);
          ParquetFolder folder = ParquetFolder.open(run.files(), out, overwrite);
          if (engine instanceof LocalEngine local) {
            Simulation.write(local, model, rows, seed, asFloat, folder);
          } else {
            Jobs.write(Simulation.table(run.session(), model, rows, seed, asFloat), folder);
          }
          return CommandOutput.simulated(rows, model.lines(), out);
        });
  }

  @Command(
      description =
          "Repeats simulate-and-solve by sample size. Writes study.json, runs.csv and report.html.")
  CommandOutput study(
      @Parameters(paramLabel = "STUDY", description = "A study file's path or URI, or inline JSON.")
          String location,
      @Option(
              names = "--set",
              paramLabel = "KEY=VALUE",
              description = "Replaces a setting, as in runs=200. May be repeated.")
          @Nullable List<String> overrides,
      @Mixin EngineOption option,
      @Mixin Destination destination) {
    run.beginResult(destination, CommandOutput.STUDY_FILES);
    Study study = Study.read(location, run.files(), overrides == null ? List.of() : overrides);
    return run.onEngine(
        option,
        "Running the study",
        engine -> CommandOutput.of(Studies.run(engine, study, run.progress()::note)));
  }

  @Command(description = "Converts a problem's scenarios to Parquet, for repeated runs.")
  CommandOutput prepare(
      @Mixin ProblemArguments arguments,
      @Option(names = "--sparse", description = "Stores only the cells that are not 0.")
          boolean sparse,
      @Option(names = "--overwrite", description = OVERWRITE) boolean overwrite,
      @Mixin Destination destination) {
    run.beginTable(destination, overwrite);
    Problem problem = arguments.read(run.files());
    return run.onEngine(
        arguments.engine,
        READING,
        engine -> convert(engine, problem, destination.out, overwrite, sparse));
  }

  @Command(description = "Prints a commented problem file that fits a table.")
  CommandOutput init(
      @Parameters(
              paramLabel = "SCENARIOS",
              description = "A Parquet, CSV or Excel file, a folder or a glob.")
          String location,
      @Option(
              names = "--terms",
              paramLabel = "FILE",
              description =
                  "Starts a CSV file of the lines' mean losses, in which to give their premiums.")
          @Nullable String terms,
      @Option(
              names = "--sheet",
              paramLabel = "NAME",
              description = "The sheet of a workbook that has several tables.")
          @Nullable String sheet,
      @Mixin EngineOption option) {
    if (terms != null && run.files().exists(terms)) {
      throw new InputException(
          terms + " exists, and may hold your premiums. Remove it, or give --terms another name.");
    }
    if (terms != null && terms.matches("(?i).*\\.(xls.?|gz|parquet)")) {
      throw new InputException("--terms writes CSV, so give it a name such as terms.csv.");
    }
    Init.Draft draft =
        run.onEngine(option, READING, engine -> Init.draft(engine, location, sheet, terms));
    if (terms != null && !draft.terms().isEmpty()) {
      run.files().write(terms, TermsDraft.csv(draft).getBytes(UTF_8));
    }
    return CommandOutput.text(draft.problem(), draft.warnings());
  }

  private <T> T answer(ProblemArguments arguments, Function<Task, T> question) {
    Problem problem = arguments.read(run.files());
    return run.onEngine(
        arguments.engine,
        READING,
        engine -> question.apply(new Task(engine, problem, run.progress())));
  }

  private CommandOutput drawYears(
      Engine engine, EventSimulation years, @Nullable String out, boolean overwrite) {
    if (out == null) {
      return CommandOutput.preview(years);
    }
    requireWritable(engine, out);
    ParquetFolder folder = ParquetFolder.open(run.files(), out, overwrite);
    if (engine instanceof LocalEngine) {
      years.write(folder);
    } else {
      Jobs.write(years.table(run.session()), folder);
    }
    return CommandOutput.simulated(years, out);
  }

  private void requireWritable(Engine engine, String out) {
    if (engine instanceof LocalEngine && !run.files().isLocal(out)) {
      throw new NeedsSpark("--out is not on this machine's disk");
    }
  }

  private CommandOutput convert(
      Engine engine,
      Problem problem,
      @Nullable String out,
      boolean overwrite,
      boolean wantsSparse) {
    if (out != null) {
      requireWritable(engine, out);
    }
    try (Scenarios scenarios = Prepare.open(engine, problem, wantsSparse)) {
      boolean sparse = wantsSparse || Prepare.needsSparse(scenarios);
      if (out != null) {
        run.progress().stage("Writing scenarios");
        Prepare.write(scenarios, out, overwrite, sparse);
      }
      return CommandOutput.prepared(scenarios.provenance(), scenarios.table().lines(), out, sparse);
    }
  }
}
