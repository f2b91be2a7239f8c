package io.tailbound.study;

import io.tailbound.input.FileAccess;
import io.tailbound.problem.ResolvedProblem;
import io.tailbound.simulation.Model;
import java.util.List;

/**
 * An experiment: draw a model's scenarios and solve a problem on them, many times at each size.
 *
 * @param source the location of the study file, with no credentials
 * @param warnings what is valid in the problem, but may not be what the user meant
 * @param sizes the numbers of scenarios to try, ascending
 * @param runs the replications at each size
 * @param truthRows the scenarios of the solve that estimates the truth, where it has no exact form
 */
public record Study(
    String source,
    Model model,
    ResolvedProblem problem,
    List<String> warnings,
    List<Long> sizes,
    int runs,
    long seed,
    long truthRows) {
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
