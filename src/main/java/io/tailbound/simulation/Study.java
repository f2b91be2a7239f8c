package io.tailbound.simulation;

import io.tailbound.input.FileAccess;
import io.tailbound.problem.Problem;
import io.tailbound.problem.ResolvedProblem;
import java.util.List;

/** An experiment: draw a model's scenarios and solve a problem on them, many times at each size. */
public final class Study {
  final String source;
  final Model model;
  final ResolvedProblem problem;

  /** What looks like a slip in the problem. */
  final List<String> warnings;

  final List<Long> sizes;
  final int runs;
  final long seed;

  /** The size of the solve that estimates the truth, where it has no exact form. */
  final long truthRows;

  Study(
      String source,
      Model model,
      Problem problem,
      List<Long> sizes,
      int runs,
      long seed,
      long truthRows) {
    this.source = source;
    this.model = model;
    this.problem = problem.resolve(model.lines());
    this.warnings = problem.warnings(model.lines());
    this.sizes = sizes.stream().sorted().toList();
    this.runs = runs;
    this.seed = seed;
    this.truthRows = truthRows;
  }

  /**
   * Reads a study file, or inline JSON, and the model that it names.
   *
   * @param overrides settings to replace, each as {@code key=value}
   * @throws io.tailbound.input.InputException if the study, its model or its problem is not valid
   */
  public static Study read(String location, FileAccess files, List<String> overrides) {
    return StudyFile.read(location, files, overrides);
  }
}
