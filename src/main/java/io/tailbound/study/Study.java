package io.tailbound.study;

import io.tailbound.input.FileAccess;
import io.tailbound.input.InputException;
import io.tailbound.problem.Problem;
import io.tailbound.simulation.Model;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An experiment: draw scenarios and solve a problem on them, many times at each size.
 *
 * @param source the location of the study file, with no credentials
 * @param model null where the scenarios are drawn from the problem's own table
 * @param sizes the numbers of scenarios to try, ascending
 * @param runs the replications at each size
 * @param truthRows the scenarios of the solve that estimates a model's truth, where it has no exact
 *     form
 */
public record Study(
    String source,
    @Nullable Model model,
    Problem problem,
    List<Long> sizes,
    int runs,
    long seed,
    long truthRows) {
  /**
   * The most that runs * sizes * lines may be. The driver holds every exposure of every run, with
   * its standard error, and then writes them all as text.
   */
  private static final long MAX_EXPOSURES = 5_000_000;

  /**
   * Reads a study file, or inline JSON, and any model that it names.
   *
   * @param overrides settings to replace, each as {@code key=value}
   * @throws InputException if the study, its model or its problem is not valid
   */
  public static Study read(String location, FileAccess files, List<String> overrides) {
    return StudyFile.read(location, files, overrides);
  }

  /** Refuses a study whose results would not fit the driver, once its lines are known. */
  void requireRoomFor(int lines) {
    long most = MAX_EXPOSURES / sizes.size() / lines;
    if (runs > most) {
      throw new InputException(
          "%s: runs must be at most %s with %s sizes and %s lines, so that the results fit the driver, but is %s."
              .formatted(source, most, sizes.size(), lines, runs));
    }
  }
}
