package io.tailbound.result;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A constraint, the turnover, or the floor on the result, measured on a mix.
 *
 * @param multiplier the rise in the objective per unit of the active side
 */
public record ConstraintFigures(
    String name,
    double value,
    @Nullable Double min,
    @Nullable Double max,
    @Nullable Double multiplier,
    boolean binding,
    boolean breached)
    implements Serializable {}
