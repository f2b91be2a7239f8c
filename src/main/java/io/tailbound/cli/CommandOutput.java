package io.tailbound.cli;

import io.tailbound.ExitCode;
import io.tailbound.engine.local.RowOutput;
import io.tailbound.input.Credentials;
import io.tailbound.input.Names;
import io.tailbound.input.Numbers;
import io.tailbound.layout.EventLossTable;
import io.tailbound.report.ResultFiles;
import io.tailbound.report.Summary;
import io.tailbound.result.Frontier;
import io.tailbound.result.Provenance;
import io.tailbound.result.Result;
import io.tailbound.simulation.EventSimulation;
import io.tailbound.study.StudyResult;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ForkJoinTask;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a command prints and writes, and how it ended.
 *
 * @param text for standard output
 * @param files each name and content, given the run's id; made only when there is a folder for them
 */
record CommandOutput(
    Ending ending, String text, List<String> warnings, Function<String, Contents> files) {
  /** The files of a result by name: those that are text, and the others. */
  record Contents(Map<String, String> texts, Map<String, byte[]> binaries) {
    static final Contents NONE = of(Map.of());

    static Contents of(Map<String, String> texts) {
      return new Contents(texts, Map.of());
    }

    static Contents of(Result result, String runId) {
      ForkJoinTask<byte[]> workbook =
          ForkJoinTask.adapt(() -> ResultFiles.workbook(result, runId)).fork();
      return new Contents(
          ResultFiles.of(result, runId), Map.of(ResultFiles.WORKBOOK, workbook.join()));
    }
  }

  static final List<String> RESULT_FILES =
      List.of("result.json", "lines.csv", "report.html", ResultFiles.WORKBOOK);
  static final List<String> FRONTIER_FILES =
      List.of("frontier.json", "frontier.csv", "report.html");
  static final List<String> STUDY_FILES = List.of("study.json", "runs.csv", "report.html");

  static final int PREVIEW_ROWS = 10;

  static CommandOutput of(Result result) {
    return new CommandOutput(
        new Ending(ExitCode.of(result.status()), result.message()),
        Summary.of(result),
        result.warnings(),
        runId -> Contents.of(result, runId));
  }

  static CommandOutput of(Frontier frontier) {
    return new CommandOutput(
        new Ending(ExitCode.of(frontier.status()), frontier.message()),
        Summary.of(frontier),
        frontier.warnings(),
        runId -> Contents.of(ResultFiles.of(frontier, runId)));
  }

  static CommandOutput of(StudyResult study) {
    return new CommandOutput(
        new Ending(ExitCode.DONE, "The study is complete."),
        Summary.of(study),
        study.warnings(),
        runId -> Contents.of(ResultFiles.of(study, runId)));
  }

  static CommandOutput text(String text) {
    return text(text, List.of());
  }

  static CommandOutput text(String text, List<String> warnings) {
    return new CommandOutput(
        new Ending(ExitCode.DONE, "Done."), text, warnings, runId -> Contents.NONE);
  }

  /** Shows the first rows of a drawn table, which are given as one array for each line. */
  static CommandOutput preview(List<String> lines, double[][] head, long rows, boolean asFloat) {
    StringBuilder text = new StringBuilder(String.join("\t", lines)).append('\n');
    for (int row = 0; row < head[0].length; row++) {
      StringJoiner cells = new StringJoiner("\t", "", "\n");
      for (double[] line : head) {
        cells.add(asFloat ? Float.toString((float) line[row]) : Double.toString(line[row]));
      }
      text.append(cells);
    }
    String rest = "Only the first " + PREVIEW_ROWS + " scenarios are shown. --out writes them all.";
    return new CommandOutput(
        new Ending(ExitCode.DONE, "Done."),
        text.toString(),
        rows > PREVIEW_ROWS ? List.of(rest) : List.of(),
        runId -> Contents.NONE);
  }

  static CommandOutput simulated(long rows, List<String> lines, String out) {
    return sentence(
        String.format(
            Locale.ROOT, "Wrote %,d scenarios of %s to %s.", rows, Names.list(lines), out),
        List.of());
  }

  static CommandOutput preview(EventSimulation years) {
    String text =
        Stream.concat(
                Stream.of(years.headings().stream().map(RowOutput.Heading::name).toList()),
                years.head(PREVIEW_ROWS).stream())
            .map(
                row ->
                    row.stream().map(String::valueOf).collect(Collectors.joining("\t", "", "\n")))
            .collect(Collectors.joining());
    String rest = "At most the first " + PREVIEW_ROWS + " rows are shown. --out writes them all.";
    return text(text, Stream.concat(years.warnings().stream(), Stream.of(rest)).toList());
  }

  static CommandOutput simulated(EventSimulation drawn, String out) {
    long years = drawn.years().years();
    return sentence(
        "Wrote %s years of losses to %s, for %s. Read them with values: losses and long: %s."
            .formatted(
                Numbers.count(years),
                out,
                Names.list(drawn.years().lines()),
                EventLossTable.longSection(years)),
        drawn.warnings());
  }

  static CommandOutput prepared(
      Provenance read, List<String> lines, @Nullable String out, boolean sparse) {
    String what =
        "Read %s (%s, %s), with the lines %s. "
            .formatted(read.source(), read.format(), read.layout(), Names.list(lines));
    return sentence(
        what
            + (out == null
                ? "Add --out to write it."
                : "Wrote it as %s Parquet to %s.".formatted(sparse ? "sparse" : "wide", out)),
        read.warnings());
  }

  private static CommandOutput sentence(String message, List<String> warnings) {
    return new CommandOutput(
        new Ending(ExitCode.DONE, message),
        Credentials.hide(message) + "\n",
        warnings,
        runId -> Contents.NONE);
  }
}
