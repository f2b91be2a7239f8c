package io.tailbound.problem;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One value of {@code objective.kind}: the formula that is minimised, and the words for it.
 *
 * <p>Every kind minimises
 *
 * <pre>
 * costs + capitalWeight * capital - resultWeight * expected result + E utility.loss(result)
 * </pre>
 *
 * <p>or that sum divided by the capital. The costs are those of capital and of turnover. A kind
 * overrides only the terms that it has. To add one, implement this interface, list it in {@code
 * ObjectiveSection}, and give it a method in {@link ProblemBuilder.ObjectiveBuilder}.
 */
public interface ObjectiveKind extends Serializable {
  /** The kind as the problem file spells it, such as max-result. */
  String word();

  /** The figure that the user wants to improve, as a report names it, such as "expected result". */
  String figure(boolean hasCosts);

  /** Whether the user wants that figure high, so that the objective is minus the figure. */
  default boolean maximisesFigure() {
    return true;
  }

  default double resultWeight() {
    return 0;
  }

  default double capitalWeight() {
    return 0;
  }

  /** Whether the sum is divided by the capital. Reports show such a figure as a percentage. */
  default boolean dividesByCapital() {
    return false;
  }

  /** The utility in the sum, or null if there is none. */
  default @Nullable Utility utility() {
    return null;
  }

  /** The keys of {@code objective.utility} in the file's order, or none if there is no utility. */
  default Map<String, Object> utilitySettings() {
    return Map.of();
  }
}
