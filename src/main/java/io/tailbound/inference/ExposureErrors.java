package io.tailbound.inference;

import io.tailbound.canonical.CanonicalProblem;
import io.tailbound.linalg.Kernels;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The standard errors of an optimum's exposures, wherever the {@link Sandwich} estimate holds. */
public final class ExposureErrors {
  /** The sandwich is cubic in the free lines. Beyond this many it would outlast the solve. */
  private static final int MOST_FREE_LINES = 600;

  private final SamplingError sampling;
  private final CanonicalProblem problem;
  private @Nullable Sandwich sandwich;
  private @Nullable List<@Nullable Double> errors;

  ExposureErrors(SamplingError sampling) {
    this.sampling = sampling;
    problem = sampling.evaluation().problem();
  }

  /**
   * There is none for a line that a bound or the constraints fix, nor for any line where the
   * estimate does not hold.
   */
  public @Nullable Double of(int line) {
    if (errors == null) {
      errors = estimate();
    }
    return errors.get(line);
  }

  private List<@Nullable Double> estimate() {
    @Nullable Double[] found = new Double[problem.lines()];
    if (sampling.objectiveError() != null && holds() && sandwich().isUnique()) {
      // The overview keeps no periods, so the exposures borrow the objective's allowance for them.
      double dependence = sampling.dependence();
      boolean[] fixed = sandwich().fixedLines();
      for (int line = 0; line < found.length; line++) {
        if (Sandwich.isFree(sampling.evaluation(), sampling.multipliers(), line) && !fixed[line]) {
          double error = Math.sqrt(sandwich().variance(line) * dependence);
          found[line] = Double.isFinite(error) ? error : null;
        }
      }
    }
    return Arrays.asList(found);
  }

  /** Whether the mix is an optimum with few enough free lines to build the matrices. */
  boolean isAffordable() {
    return sampling.isOptimum() && sampling.freeLines() <= MOST_FREE_LINES;
  }

  /** The sandwich knows nothing of how a year's largest event changes with the mix. */
  private boolean holds() {
    return isAffordable()
        && sampling
            .limits()
            .filter(sampling::isPriced)
            .noneMatch(
                tail ->
                    problem.tails().get(tail).usesEvents()
                        || sampling.isThin(tail)
                        || sampling.isTied(tail));
  }

  Sandwich sandwich() {
    if (sandwich == null) {
      sandwich = new Sandwich(sampling.evaluation(), sampling.multipliers(), sampling.terms());
    }
    return sandwich;
  }

  /** The lines with an error bar whose own losses have so heavy a tail that it is too narrow. */
  public int[] heavyLines() {
    return sampling.shape().heavyAmong(Kernels.where(problem.lines(), line -> of(line) != null));
  }

  /** Why there are no errors, unless a warning about a tail says so already. */
  Optional<String> warning() {
    if (sampling.isOptimum() && !isAffordable()) {
      return Optional.of(Warnings.manyLines(sampling.freeLines(), MOST_FREE_LINES));
    }
    return holds() && !sandwich().isUnique() ? Optional.of(Warnings.NOT_UNIQUE) : Optional.empty();
  }
}
