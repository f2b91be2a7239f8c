package io.tailbound.cli;

import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of every command that reads a problem. */
final class ProblemArguments {
  private static final Pattern TABLE_NAME = Pattern.compile("(?i)\\.(parquet|[ct]sv)(\\.gz|/)?$");

  @Parameters(paramLabel = "PROBLEM", description = "A problem file's path or URI, or inline JSON.")
  String location = "";

  @Option(
      names = "--scenarios",
      paramLabel = "PATH",
      description = "Reads this file, folder or glob in place of the problem's table.")
  @Nullable String scenarios;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Replaces a setting, as in limits.capital.max=120. May be repeated.")
  List<String> overrides = new ArrayList<>();

  @Mixin EngineOption engine = new EngineOption();

  Problem read(FileAccess files) {
    if (TABLE_NAME.matcher(location).find()) {
      throw new InputException(
          "%1$s is a table, not a problem file. Make one with: tailbound init %1$s > problem.yaml"
              .formatted(location));
    }
    Problem problem = Problem.read(location, files, overrides);
    return scenarios == null ? problem : problem.withScenarios(scenarios);
  }
}
